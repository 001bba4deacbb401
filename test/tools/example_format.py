"""A lit format that runs each program directly under examples/, which need no RUN lines."""

import glob
import os

import lit.formats
import lit.Test


class Example(lit.Test.Test):
    def getSourcePath(self):
        checkout = os.path.dirname(self.suite.source_root)
        return os.path.join(checkout, *self.path_in_suite)


class Examples(lit.formats.ShTest):
    def __init__(self):
        super().__init__(execute_external=True, preamble_commands=["%execute %s"])

    def getTestsInDirectory(self, suite, path_in_suite, lit_config, config):
        directory = Example(suite, path_in_suite, config).getSourcePath()
        for name in sorted(glob.glob("*.mc", root_dir=directory)):
            yield Example(suite, path_in_suite + (name,), config)
