from support import BUILD, ROOT, CommandTest


class Installing(CommandTest):
    def expect_working_tree(self, prefix):
        share = prefix / "share"
        sieve = share / "polysetl/corpus/algorithms/sieve.setlb"
        self.assertIn("{2 3 5 7", self.command(prefix / "bin/polysetl", sieve)[0])
        self.assertIn("stored in a library", self.command(prefix / "bin/stlx", "--help")[0])
        for file in [share / "man/man1/polysetl.1", share / "vim/vimfiles/syntax/setl2.vim",
                     prefix / "include/polysetl/setl2_callout.h"]:
            self.assertTrue(file.is_file(), file)

    def test_an_installed_tree_works_and_can_be_embedded(self):
        prefix = self.folder / "prefix"
        self.command("cmake", "--install", BUILD, "--prefix", prefix)
        self.expect_working_tree(prefix)
        for example in ["embed", "any_dialect"]:
            self.command("cmake", "-S", ROOT / "examples" / example, "-B", example, "-G", "Ninja",
                         f"-DCMAKE_PREFIX_PATH={prefix}")
            self.command("cmake", "--build", example)
        self.assertEqual(self.command("embed/embed")[0], "{1, 2, 3, 5, 6, 10, 15, 30}\n")
        any_dialect = "any_dialect/any_dialect"
        self.assertEqual(self.command(any_dialect, stdin=b"PRINT. <1, 2>;")[0], "<1 2>\n")
        errors = self.command(any_dialect, stdin=b"x := 0; print(1 / x);", status=1)[1]
        self.assertIn("program:1:", errors)

    def test_what_was_written_for_each_release_still_builds_and_runs(self):
        prefix = self.folder / "prefix"
        self.command("cmake", "--install", BUILD, "--prefix", prefix)
        self.command("cmake", "-S", ROOT / "tests/released", "-B", "old", "-G", "Ninja",
                     f"-DCMAKE_PREFIX_PATH={prefix}")
        self.command("cmake", "--build", "old")
        self.assertEqual(self.command("old/examples/embed/embed")[0],
                         "{1, 2, 3, 5, 6, 10, 15, 30}\n")
        for release in ["24464d7", "730a306"]:
            exalt = f"old/exalt_{release}"
            self.assertEqual(self.command(exalt, "LET X = 6\nPRINT X * 7\n")[0], "42\n")
            self.assertIn("error", self.command(exalt, "PRINT (\n", status=2)[0])

    def test_the_debian_package_works(self):
        self.command("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("*.deb")
        self.assertIn("libgmp", self.command("dpkg-deb", "--field", package, "Depends")[0])
        self.command("dpkg-deb", "--extract", package, "root")
        self.expect_working_tree(self.folder / "root/usr")
