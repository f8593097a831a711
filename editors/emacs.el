;; For Emacs 29 or later. Add this to init.el.  -*- lexical-binding: t -*-
(define-derived-mode miniagda-mode prog-mode "MiniAgda"
  "Major mode for MiniAgda."
  (setq-local comment-start "-- "))
(add-to-list 'auto-mode-alist '("\\.ma\\'" . miniagda-mode))
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(miniagda-mode "miniagdac" "--lsp")))
(add-hook 'miniagda-mode-hook #'eglot-ensure)
