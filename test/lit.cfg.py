"""The test suites. Run any part with `build/lit -v test/PATH`.

A test is a .mc, .c or .test file with RUN lines, which bash runs with pipefail. Folders called
Inputs hold no tests. monc, FileCheck, not, count and split-file are on PATH.

Substitutions, besides lit's %s, %S and %t:

  %execute FILE...  builds and runs a program under both lowerings, each also under
                    ThreadSanitizer, and checks its output; see tools/execute
  %status N CMD...  succeeds only if CMD exits with status N
  %scratch          goes to a new empty directory outside the checkout, removed after the test
  %unpack           the same, and puts there the test's `#--- NAME` parts
  %root             the checkout
  %build            the build tree, with bin/, include/, lib/, libexec/ and share/

Features for REQUIRES lines: `all` marks slow tests, which run with `--param all=1`, and
`textmate` says that tool/bootstrap has installed VS Code's tokenizer. `vsix` says that the build
has packed the extension; `nvim`, `vim-ale`, `eglot` and `code-server` that these are installed.
"""

import glob
import os
import shlex
import site

import lit.formats
import lit.util

config = globals()["config"]
lit_config = globals()["lit_config"]

tests = os.path.dirname(os.path.abspath(__file__))
root = os.path.dirname(tests)
tools = os.path.join(tests, "tools")
build = os.path.abspath(lit_config.params.get("build", os.path.join(root, "build")))
llvm_tools = lit_config.params.get("llvm_tools", "/usr/lib/llvm-19/bin")
site.addsitedir(tools)

config.name = "monc"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".mc", ".c", ".test"]
config.excludes = ["Inputs", "bench", "tools"]
config.test_source_root = tests
config.test_exec_root = os.path.join(build, "test")

# LLVM's directory comes first among the tools so that `clang` is the version that goes with it.
config.environment["PATH"] = os.pathsep.join(
    [os.path.join(build, "bin"), llvm_tools, config.environment["PATH"]]
)
config.environment["LC_ALL"] = "C.UTF-8"
config.environment["MONC_CLANG_FORMAT"] = "clang-format-19"
config.environment["XDG_CACHE_HOME"] = os.path.join(build, "test", "cache")

config.substitutions += [
    ("%unpack", '%scratch && split-file "%s" parts && cd parts'),
    ("%execute", shlex.quote(os.path.join(tools, "execute"))),
    ("%status", shlex.quote(os.path.join(tools, "status"))),
    ("%scratch", ". " + shlex.quote(os.path.join(tools, "scratch.sh"))),
    ("%root", shlex.quote(root)),
    ("%build", shlex.quote(build)),
]

if lit.util.pythonize_bool(lit_config.params.get("all")):
    config.available_features.add("all")
if os.path.isfile(os.path.join(build, "textmate", "node_modules", "installed.json")):
    config.available_features.add("textmate")
if os.path.isfile(os.path.join(build, "share", "monc", "monitor-c.vsix")):
    config.available_features.add("vsix")
for editor in ["nvim", "code-server"]:
    if lit.util.which(editor):
        config.available_features.add(editor)
if os.path.isdir("/usr/share/vim-ale"):
    config.available_features.add("vim-ale")
if glob.glob("/usr/share/emacs/site-lisp/elpa/eglot-*") + glob.glob(
    "/usr/share/emacs/*/lisp/progmodes/eglot.elc"
):
    config.available_features.add("eglot")

# The last defence against a hang; lit needs the psutil module for it.
if lit_config.maxIndividualTestTimeIsSupported[0] and not lit_config.maxIndividualTestTime:
    lit_config.maxIndividualTestTime = 600 if "all" in config.available_features else 180
