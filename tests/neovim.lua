-- Drives the server from Neovim, set up as `editors/neovim.lua` says. With `miniagdac` on the PATH:
--
--     nvim --headless -u NONE -i NONE -n -c 'luafile tests/neovim.lua'

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 10), "gave up waiting for " .. what)
end

local function messages()
  return table.concat(vim.tbl_map(function(it) return it.message end, vim.diagnostic.get(0)), "\n")
end

local function floating_text()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), "\n")
    end
  end
  return ""
end

local function converse()
  dofile("editors/neovim.lua")
  local file = vim.fn.tempname() .. " é.ma"
  vim.fn.writefile({
    "module Lists",
    "data Nat { zero; succ (n : Nat) }",
    "data List (A : Set) { nil; cons (x : A) (xs : List A) }",
    "-- Counts the elements.",
    "fun length : {A : Set} -> List A -> Nat",
    "{ {- 😀 -} length xs = ?",
    "}",
  }, file)
  vim.cmd("edit " .. vim.fn.fnameescape(file))
  wait_for("the hole's diagnostic", function() return messages():find("xs : List A", 1, true) end)

  vim.fn.search("length xs")
  vim.lsp.buf.hover()
  wait_for("the hover", function() return floating_text():find("Counts the elements.", 1, true) end)
  assert(floating_text():find("length : {A : Set} -> List A -> Nat", 1, true), floating_text())

  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  vim.fn.search("xs = ?")
  vim.lsp.buf.code_action()
  local split = "{ {- 😀 -} length nil = ?; length (cons x xs) = ?"
  wait_for("the split", function() return vim.fn.getline(6) == split end)
  wait_for("both holes", function() return #vim.diagnostic.get(0) == 2 end)

  vim.cmd("6substitute/?/0/g")
  wait_for("the diagnostics to clear", function() return messages() == "" end)
end

local has_passed, reason = pcall(converse)
io.stdout:write("\n", has_passed and "neovim: passed" or "neovim: " .. reason, "\n")
vim.cmd(has_passed and "qall!" or "cquit")
