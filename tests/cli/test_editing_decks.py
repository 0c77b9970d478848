"""What an editor learns of SETLB, BALM and LITTLE: their names, and the fixes for their errors."""

from editing import EditorTest, position


class DeckTest(EditorTest):
    def setUp(self):
        super().setUp()
        self.serve()
        self.count = 0

    def open_text(self, text):
        self.count += 1
        return self.open(f"deck{self.count}.{self.extension}", text)

    def assert_renames(self, marked):
        """Each ‸ marks a place of one name. Renaming it from any of them changes just those."""
        first, *rest = marked.split("‸")
        length = next(index for index, c in enumerate(rest[0]) if not c.isalnum())
        uri = self.open_text(first + "".join(rest))
        index = len(first)
        for piece in rest:
            place = position(*self.point(uri, index))
            edit = self.ask("rename", uri, position=place, newName="NEW")
            renamed = first + "".join("NEW" + each[length:] for each in rest)
            self.assertEqual(list(self.edited(edit).values()), [renamed])
            index += len(piece)

    def assert_fixes(self, *pairs):
        """The first fix turns each faulty text into the other, in which nothing is wrong."""
        for faulty, mended in pairs:
            with self.subTest(faulty):
                uri = self.open_text(faulty)
                found = self.client.diagnostics(uri)[0]
                context = {"diagnostics": [found]}
                fix = self.ask("codeAction", uri, range=found["range"], context=context)[0]
                self.assertEqual(list(self.edited(fix["edit"]).values()), [mended])
                self.assertEqual(self.faults(self.open_text(mended)), [])


class Setlb(DeckTest):
    extension = "setlb"

    def test_a_routine_with_its_ender_and_alias(self):
        self.assert_renames(
            "DEFINEF ‸GCD(A); RETURN A; END ‸GCD; PRINT. ‸GCD(1), 'GCD';"
            "<'‸GCD.', INT., ‸GCD> IN. ALIAS1;"
        )

    def test_an_operator_keeps_its_dot(self):
        self.assert_renames("DEFINEF A ‸DOT. B; RETURN A; END; PRINT. 1 ‸DOT. 2, 1 ‸DOT 2;")

    def test_a_loop_variable_in_quit_and_ender(self):
        self.assert_renames("(∀‸X ∈ {1}) PRINT. ‸X; QUIT ∀‸X; END ∀‸X;")

    def test_a_parameter_is_not_the_global(self):
        self.assert_renames("S = 1; DEFINE P(‸S); PRINT. ‸S; END; DEFINE Q; PRINT. S; END; P(S);")

    def test_a_parameter_that_a_callee_sees(self):
        self.assert_renames(
            "DEFINE P(‸S); Q; END; DEFINE Q; R; END; DEFINE R; PRINT. ‸S; END;"
            "DEFINE Z(S); PRINT. S; END; P(1);"
        )

    def test_a_module_keeps_its_names_apart(self):
        self.assert_renames("X = 1; MODULE. M; DEFINE P; ‸X = 2; PRINT. ‸X; END; END; PRINT. X;")

    def test_labels_and_tags(self):
        self.assert_renames("DEFINE P; L: GO TO L; END; GO TO ‸L; ‸L: NOOP;")
        self.assert_renames("X = ‸RED; CASE. X OF. (‸RED): NOOP; END;")

    def test_names_in_macros(self):
        self.assert_renames("+* BUMP(K) = ‸N = ‸N + K ** ‸N = 0; BUMP(‸N); BUMP(1);")
        self.assert_renames("+* ‸ONE = 1 ** +* TWO = ‸ONE + ‸ONE ** PRINT. TWO, ‸ONE;")
        self.assert_renames("K = 1; +* SQUARE(‸K) = ‸K * ‸K ** PRINT. SQUARE(K);")

    def test_names_after_a_syntax_error(self):
        uri = self.open_text("X = ;\nDEFINE P; NOOP; END;\nIF 1 + THEN P;;")
        self.assertEqual(self.place(self.ask("definition", uri, "THEN ‸P"))[1:], (2, "P"))

    def test_a_faulty_deck_is_read_in_the_notation_that_gets_furthest(self):
        self.assertEqual(self.faults(self.open_text("S = ≤1≥; X = ; Y = *;")), [";", "*"])

    def test_fixes(self):
        self.assert_fixes(
            ("X := 1;", "X = 1;"),
            ("X = 7 MOD 2;", "X = 7 // 2;"),
            ("X = 7 % 2;", "X = 7 // 2;"),
            ("X = 2^3;", "X = 2**3;"),
            ("S = {1..5};", "S = {I, 1<=I<=5};"),
            ("S = ≤1..5≥;", "S = ≤I, 1<=I<=5≥;"),
            ("S = {X | X IN NL.};", "S = {X, X IN NL.};"),
            ("U = [1,2];", "U = <1,2>;"),
            ("U = <1>; PRINT. U[1];", "U = <1>; PRINT. U(1);"),
            ("U = <1>; U[1] = 2;", "U = <1>; U(1) = 2;"),
            ("WHILE F. DO NOOP; END;", "(WHILE F.) NOOP; END;"),
            ("FOR X IN NL. DO NOOP; END;", "(FORALL X IN NL.) NOOP; END;"),
            ("PRINT. +≤1≥, 1 → NL.;", "PRINT. ↓≤1≥, 1 → NL.;"),
            ("PRINT. +{1};", "PRINT. #{1};"),
            ("PRINT. 'HELLO;", "PRINT. 'HELLO';"),
            ("PRINT(1, 2);", "PRINT. 1, 2;"),
            ("IF 1<2 THEN NOOP;;", "IF 1 LT.2 THEN NOOP;;"),
            ("IF 1 >= 2 THEN NOOP;;", "IF 1 GE. 2 THEN NOOP;;"),
            ("IF 1 == 2 THEN NOOP;;", "IF 1 EQ. 2 THEN NOOP;;"),
            ("IF 1 /= 2 THEN NOOP;;", "IF 1 NE. 2 THEN NOOP;;"),
            ("IF 1 != 2 THEN NOOP;;", "IF 1 NE. 2 THEN NOOP;;"),
            ("IF T. THEN NOOP; ELSIF F. THEN NOOP;;", "IF T. THEN NOOP; ELSE IF F. THEN NOOP;;"),
            ("X = 1; X += 2;", "X = 1; X = X + 2;"),
            ("X = 1; -- one more", "X = 1; /* one more */"),
            ("PRNT. 1;", "PRINT. 1;"),
            ("C0MPUTE;", "COMPUTE;"),
            ("PRINT. N0T. T.;", "PRINT. NOT. T.;"),
            ("S = NL.; AUGMENT(1, S);", "S = NL.; S = AUGMENT(1, S);"),
            ("<'PLUS', 0, 0, COPY> IN. ALIAS2;", "<'PLS.', 0, 0, COPY> IN. ALIAS2;"),
            ("DEFINE P; K = 1; P; END;", "DEFINE P; LOCAL K; K = 1; P; END;"),
        )


class Balm(DeckTest):
    extension = "balm"

    def test_a_procedure(self):
        self.assert_renames("‸FACT = PROC(N), N * ‸FACT(N - 1) END; MAPX(NIL, ‸FACT); =FACT;")

    def test_locals_and_labels(self):
        self.assert_renames("X = 1; F = PROC(‸X), ‸X + BEGIN(X), RETURN X END END; F(X);")
        self.assert_renames("BEGIN(), ‸L, GOTO ‸L END; BEGIN(), L, GOTO L END;")

    def test_a_parameter_that_a_callee_sees(self):
        self.assert_renames("G = PROC(), ‸X END; F = PROC(‸X), G() END; H = PROC(X), X END;")

    def test_names_in_added_syntax(self):
        self.assert_renames("‸N = 0; BUMP(X1) MEANS ‸N = ‸N + X1; BUMP(‸N);")
        self.assert_renames("‸TWICE(X1) MEANS 2 * X1; PRINT(‸TWICE(1));")
        self.assert_renames("‸ADD = PROC(A, B), A END; INFIX(=PLUS, 9, 9, =‸ADD); 1 PLUS 2;")
        self.assert_renames("INFIX(=‸PLUS, 9, 9, =+); 1 ‸PLUS 2;")
        self.assert_renames("MACRO(=M, PROC(L), HD TL L END); ‸X = 1; M(‸X + 1);")

    def test_names_after_a_syntax_error(self):
        uri = self.open_text("X = ;\nF = PROC(N), N + END;\nF(1);")
        self.assertEqual(self.place(self.ask("definition", uri, "‸F(1)"))[1:], (2, "F"))

    def test_a_semicolon_in_a_procedure_is_one_error(self):
        self.assertEqual(self.faults(self.open_text("F = PROC(X), X = 1; X END;")), [";"])

    def test_fixes(self):
        self.assert_fixes(
            ("X := 1;", "X = 1;"),
            ("X = 1; X += 2;", "X = 1; X = X + 2;"),
            ("X = 1; PRINT(X == 2);", "X = 1; PRINT(X EQ 2);"),
            ("PRINT(1>2);", "PRINT(1 GT 2);"),
            ("PRINT(1 <= 2);", "PRINT(1 LE 2);"),
            ("PRINT(1 != 2);", "PRINT(1 NE 2);"),
            ("PRINT('A');", 'PRINT("A");'),
            ("X = '(A B);", "X = =(A B);"),
            ("X = [1,2];", "X = VECTOR(1,2);"),
            ("X = 2^3;", "X = 2**3;"),
            ("PRNT(1);", "PRINT(1);"),
            ("PRINT 1, 2;", "PRINT(1, 2);"),
            ("DO 1; 2 END;", "DO 1, 2 END;"),
            ("X = 1\nPRINT(X);", "X = 1;\nPRINT(X);"),
            ("WHILE NIL DO 1 END;", "WHILE NIL REPEAT DO 1 END;"),
            ("FOR I = 1 TO 3 REPEAT I;", "FOR I=(1, 3) REPEAT I;"),
            ("IF 1 THEN 2 ELSIF 3 THEN 4;", "IF 1 THEN 2 ELSEIF 3 THEN 4;"),
            ("DEFINE F(X), X END;", "F = PROC(X), X END;"),
            ("# a note\nPRINT(1);", "/* a note */\nPRINT(1);"),
        )


class Little(DeckTest):
    extension = "little"

    def test_a_function_with_its_result(self):
        self.assert_renames(
            "SIZE ‸SQ(WS); CALL SHOWINT(‸SQ(2));"
            "FNCT ‸SQ(N); SIZE ‸SQ(WS), N(WS); ‸SQ = N * N; RETURN; END ‸SQ;"
        )

    def test_variables_and_labels(self):
        self.assert_renames("SIZE N(WS); N = 1; SUBR P(‸N); SIZE ‸N(WS); ‸N = 2; RETURN; END;")
        self.assert_renames("SIZE L(1); /‸L/ IF (L) GO TO ‸L;")

    def test_names_in_macros(self):
        self.assert_renames(
            "+*BUMP = ‸N = ‸N + 1** SIZE ‸N(WS), I(WS); DOM(I, 1, ‸N); BUMP; EDOM;"
        )

    def test_fixes(self):
        self.assert_fixes(
            ("SIZE X(9); X := 1;", "SIZE X(9); X = 1;"),
            ("/L/ IF (1 > 2) GO TO L;", "/L/ IF (1 .GT. 2) GO TO L;"),
            ("SIZE TOTAL(9); T0TAL = 1;", "SIZE TOTAL(9); TOTAL = 1;"),
            ('CALL SHOWSTR("A");', "CALL SHOWSTR('A');"),
        )
