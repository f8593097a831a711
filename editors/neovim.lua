-- For Neovim 0.7 or later. Add this to init.lua.
local server = { name = "miniagdac", cmd = { "miniagdac", "--lsp" }, root_dir = vim.fn.getcwd() }
local client
vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.ma",
  callback = function()
    vim.bo.filetype = "miniagda"
    vim.bo.commentstring = "-- %s"
    vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
    if vim.lsp.start then
      vim.lsp.start(server)
    else -- Before 0.8.
      client = client or vim.lsp.start_client(server)
      vim.lsp.buf_attach_client(0, client)
    end
  end,
})
