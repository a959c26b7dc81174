;;; Opens programs in all three languages from one folder.  -*- lexical-binding: t -*-

(require 'eglot)
(require 'ert)

(setq eglot-sync-connect t
      eglot-connect-timeout 60)

(defun open-program (file)
  "Visit FILE, and do as \\[eglot] does unless a server has taken it already."
  (find-file file)
  (unless (eglot-managed-p)
    (call-interactively #'eglot)))

(defun hover-in (file line column)
  "The server's hover text at LINE and COLUMN of FILE."
  (open-program file)
  (forward-line (1- line))
  (move-to-column (1- column))
  (let ((hover (jsonrpc-request (eglot-current-server) :textDocument/hover
                                (eglot--TextDocumentPositionParams) :timeout 60)))
    (or (plist-get (plist-get hover :contents) :value) "")))

(defun problems-in (file)
  "The messages that Flymake shows in FILE, once it shows any."
  (open-program file)
  (flymake-start)
  (with-timeout (60 (ert-fail "Gave up waiting for a diagnostic"))
    (while (not (flymake-diagnostics))
      (accept-process-output nil 0.05)))
  (mapcar #'flymake-diagnostic-text (flymake-diagnostics)))

(ert-deftest each-file-has-its-own-language ()
  (should (string-match-p "block 1" (hover-in "list.pas" 14 3)))
  (should (string-match-p "1 static link" (hover-in "older.alg" 8 22)))
  (should (string-match-p "1 static link" (hover-in "counter.blk" 6 14)))
  (let ((problems (problems-in "broken.alg")))
    (should (seq-some (lambda (text) (string-match-p "totl" text)) problems))))

(ert-deftest a-shared-ending-is-pascal-only-if-its-text-is ()
  (find-file "puppet.pp")
  (should-not (derived-mode-p 'pascal-mode))
  (should (seq-some (lambda (text) (string-match-p "totl" text)) (problems-in "shared.pp"))))
