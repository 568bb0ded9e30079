;;; e2e.el --- The server in a real Eglot  -*- lexical-binding: t -*-

;;; Commentary:

;; Run by `cargo xtask test-editors eglot'.  The setup is the one that docs/install.md gives.

;;; Code:

(require 'ert)
(require 'package)
(package-initialize)
(require 'eglot)

(with-temp-buffer
  (insert-file-contents "docs/install.md")
  (search-forward "```elisp\n")
  (eval-region (point) (- (search-forward "\n```") 3)))

(add-to-list 'exec-path (file-name-directory (getenv "BINARY")))
(set-language-environment "UTF-8")
(setq file-name-coding-system 'utf-8
      eglot-confirm-server-initiated-edits nil
      eglot-sync-connect 60
      jsonrpc-default-request-timeout 60)

(defun sentential-test-findings (test)
  "Wait until the list of the buffer's messages passes TEST, and return it."
  (let ((deadline (+ (float-time) 60)) (messages 'none))
    (while (not (and (listp messages) (funcall test messages)))
      (when (> (float-time) deadline)
        (ert-fail (list "the findings never came" messages)))
      (eglot--signal-textDocument/didChange)
      (accept-process-output nil 0.1)
      (flymake-start)
      (setq messages (mapcar #'flymake-diagnostic-text (flymake-diagnostics))))
    messages))

(defun sentential-test-has (text)
  "Return a test for a message with TEXT."
  (lambda (messages) (seq-some (lambda (one) (string-match-p text one)) messages)))

(defun sentential-test-in (name text body)
  "Call BODY in a managed buffer of a new file NAME that holds TEXT."
  (let* ((folder (make-temp-file "sentential" t))
         (file (expand-file-name name folder)))
    (make-directory (file-name-directory file) t)
    (write-region text nil file)
    (write-region "[diagnostics]\nhierarchy-level = \"off\"\n" nil
                  (expand-file-name "sentential.toml" (file-name-directory file)))
    (with-current-buffer (find-file-noselect file)
      (apply #'eglot--connect (eglot--guess-contact))
      (unwind-protect (funcall body)
        (eglot-shutdown (eglot-current-server))
        (set-buffer-modified-p nil)
        (kill-buffer)
        (delete-directory folder t)))))

(ert-deftest sentential-a-witness-in-files-with-awkward-names ()
  (dolist (name '("my course/g.bnf" "[id]/g.bnf" "Übung/50% done.bnf" "c#/what?.bnf"))
    (sentential-test-in
     name "S -> SS | a\n"
     (lambda ()
       (let ((messages (sentential-test-findings (sentential-test-has "is ambiguous"))))
         ;; The server found the configuration beside the file, so it knows the path.
         (should-not (funcall (sentential-test-has "type 2") messages)))))))

(ert-deftest sentential-hover-and-rename ()
  (sentential-test-in
   "50% [é].bnf" "Sum -> Sum \"😀\" Term | Term\nTerm -> \"x\"\n"
   (lambda ()
     (search-forward "Term")
     (backward-char 2)
     (let ((hover (jsonrpc-request (eglot-current-server) :textDocument/hover
                                   (eglot--TextDocumentPositionParams))))
       (should (string-match-p "Term.*\n.*FIRST" (format "%s" hover))))
     (eglot-rename "Factor")
     (should (equal (buffer-string) "Sum -> Sum \"😀\" Factor | Factor\nFactor -> \"x\"\n")))))

(ert-deftest sentential-a-rewrite-is-applied ()
  (sentential-test-in
   "left.bnf" "S -> Sa | b\n"
   (lambda ()
     (sentential-test-findings (sentential-test-has "left-recursive"))
     ;; After a key, and not a click, the menu is a list to complete from.
     (let ((last-nonmenu-event ?a)
           (completing-read-function
            (lambda (_prompt choices &rest _)
              (seq-find (lambda (title) (string-match-p "Greibach" title))
                        (all-completions "" choices)))))
       (goto-char (point-min))
       (call-interactively #'eglot-code-actions))
     (sentential-test-findings
      (lambda (messages) (not (funcall (sentential-test-has "left-recursive") messages))))
     (should (string-prefix-p "S -> b" (buffer-string))))))

;;; e2e.el ends here
