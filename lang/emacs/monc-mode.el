;;; monc-mode.el --- Major mode for Monitor C  -*- lexical-binding: t; -*-

;;; Commentary:

;; C mode with the words of Monitor C.  `M-x eglot' starts `monc lsp'.

;;; Code:

(require 'cc-mode)

(defun monc-mode-keyword-face ()
  "The face for the word just matched, which stays as it is in a comment or string."
  (let ((start (match-beginning 1)))
    (if (save-excursion (save-match-data (nth 8 (syntax-ppss start))))
        (get-text-property start 'face)
      'font-lock-keyword-face)))

(defconst monc-mode-keywords
  (let ((name "[ \t]+[[:alpha:]_*]"))
    (mapcar (lambda (pattern) (list pattern 1 '(monc-mode-keyword-face) t t))
            (list "\\_<\\(monitor\\(?:[ \t]+type\\)?\\)[ \t]+\\(?:\\sw\\|_\\)+[ \t\n]*{"
                  (concat "^[ \t]*\\(?:\\(?:static\\|extern\\|typedef\\)[ \t]+\\)?"
                          "\\(entry\\|shared\\|condition\\|discipline\\)" name)
                  "^[ \t]*\\(init\\|destroy\\)[ \t]*\\(?:([^()]*)[ \t]*\\)?{"
                  "[^.>]\\_<\\(invariant\\|when\\|await\\|await_for\\|parfor\\)[ \t]*("
                  "\\_<\\(parbegin\\)[ \t\n]*{"
                  "\\_<\\(region\\)[ \t]+[^;=\n]+?\\(?:{\\|\\_<when\\_>\\|\\_<do\\_>\\)")))
  "No word is reserved, so each is marked only where it starts one of the forms.")

;;;###autoload
(define-derived-mode monc-mode c-mode "Monitor C"
  "Major mode for editing Monitor C."
  (font-lock-add-keywords nil monc-mode-keywords 'append))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.m[ch]\\'" . monc-mode))

(defvar eglot-server-programs)
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(monc-mode "monc" "lsp")))

(provide 'monc-mode)

;;; monc-mode.el ends here
