"""Writes random programs in SETL and SETLB, which always end and seldom fail.

Each variable keeps one type, so that most operations succeed. The forms are those on which the
dialects differ from SETL2, and above all the scope of iteration variables and the jumps.
"""

import random
import re

# In a form, <type> stands for an expression and @type for a variable.
VARIABLES = {
    'int': ['i', 'j', 'n', 'len'], 'number': ['x'], 'string': ['w'], 'tuple': ['t', 'u'],
    'set': ['s'], 'map': ['f'], 'flat': ['g'], 'maybe': ['k', 'm'],
}

SETL = {
    'start': "var n, s, i; i := 2; j := -3; n := 5; len := 1; x := 1.5; w := 'ab c'; "
             't := [3, 1, 2]; u := []; s := {1, 4}; f := {[1, 2], [2, 0]}; g := {}; ',
    'routine': "proc {name}(j, rw t); len := 2; x := 2; w := 'q'; u := [j]; f := {{}}; g := {{}};\n"
               '{body}\nreturn {result}; end proc;',
    'call': 'len := {name}(<int>, @tuple);',
    'int': ['0', '1', '2', '7', '-4', '@int', '@int', '(<int> + <int>)', '(<int> - <int> * 2)',
            '(<int> div 3)', '(<int> mod -3)', '(<int> rem 4)', '(<int> max <int> - 1)',
            '(#<tuple>)', '(#<set>)', '(<maybe> ? 9)', '(0 +/ <tuple>)', '(round <number>)',
            '(if <test> then <int> else <int> end)', '(floor <number>)',
            '(case <number> of (1): 5, (2, 3): <int> else 0 end)',
            '(expr q := <int>; yield q + 1; end)'],
    'number': ['@number', '2.0', '0.25', '<int>', '(<int> / 4)', '(<number> + <number>)',
               '(2 ** (<int> rem 3))', '(abs <number>)'],
    'maybe': ['@maybe', '@maybe', 'om', 'f(<int>)', '@tuple(1 + abs <int>)', '(arb <set>)',
              '(+/ <tuple>)', '(min/ <set>)'],
    'string': ["'a'", "''", '@string', '(<string> + <maybe>)', '(<number> + <string>)',
               '(str <tuple>)', '@string(1 + abs <int>)', '@string(2 .. abs <int>)'],
    'tuple': ['[]', '@tuple', '[<int>, <int>]', '[1 .. <int> min 4]', '@tuple(2 ..)',
              '@tuple(2 .. abs <int>)', '(<tuple> with <int>)', '[k * 2 : k in <tuple> | k > 1]',
              '[m : m in <set> while m < 5]', '(reverse <tuple>)'],
    'set': ['{}', '@set', '{<int>, 3}', '(<set> + <set> less <int>)', '{m in <set> | odd m}',
            '{k + m : k in <set>, m in [1, 2]}', '(domain f)', 'f{<int>}'],
    'test': ['true', '(<int> < <int>)', '(<number> = <number>)', '(<number> in <set>)',
             '(<tuple> <= <tuple>)', '(<maybe> = om)', '(<test> and <test> or <test>)',
             '(not <test>)', '(<test> impl <test>)', '(exists k in <set> | k > 2)',
             '(forall m in <tuple> | m < 3)', '([<number>] /= <tuple>)'],
    'statement': ['@int := <int> rem 50;', 'x := <number> min 99;', 'w := <string>(1 .. 9);',
                  '@tuple := <tuple>(1 .. 5);', 's := <set>;', 'f(<int>) := <maybe>;',
                  'f(<int>) +:= 1;', '@maybe +:= 1;', 's with:= <int>;', '@maybe from s;',
                  '[k, m] := <tuple>;', '@tuple(1 .. 2) := [<int>];', "w(1) := 'xy';",
                  'g(<int>, 1) := <string>;', 'print(<int>, <maybe>, <test>);',
                  'print(<number>, <string>);', 'print(<tuple>, <set>, k, m);'],
    'if': 'if {test} then {body} end if;',
    'if else': 'if {test} then {body} else {other} end if;',
    'case': 'case <int> of (0, 1): {body} (2): {other} end case;',
    'loops': ['(for {own} in [1 .. 3]) {body} end;',
              '(for {own} in [1], k in <set>) {body} end;',
              '(for {own} in [1, 2], m = f(k) | <test>) {body} end;',
              '(for {own} in [1 .. 3] doing print({own}); while <test> step {other} '
              'until <test> term print(0);) {body} end;'],
    'jumps': ['quit for {own};', 'continue for {own};'],
    'goto': 'goto {label};',
    'back': 'if (again +:= 1) < 4 then goto {label}; end if;',
    'end': 'print(i, j, n, len, x, w, t, u, s, f, g);',
}

SETLB = {
    'start': "i = 2; j = -3; n = 5; len = 1; x = 1.5; w = 'ab c'; t = <3, 1, 2>; u = nult.; "
             's = {1, 4}; f = {<1, 2>, <2, 0>}; g = {<1, 2, 3>, <2, 1, 1>}; again = 0; ',
    'routine': 'define {name}(j, t); local len; len = 2;\n{body}\nn = {result}; end {name};',
    'call': '{name}(<int>, <tuple>);',
    'int': ['0', '1', '2', '7', '(-4)', '@int', '@int', '(<int> + <int>)', '(<int> - <int> * 2)',
            '(<int> / 3)', '(<int> // 4)', '(<int> max. <int> - 1)', '(#<tuple>)', '(#<set>)',
            '(if <test> then <int> else <int>)', '(bot. <number>)', '(dec. dec. <int>)',
            '([+: k in. <tuple> + «1»] k)', '(type. <number>)'],
    'number': ['@number', '2.0', '<int>', '(<number> + <number>)', '(<number> max. <int>)'],
    'maybe': ['@maybe', '@maybe', 'om.', 'f(<int>)', '@tuple(1 + abs. <int>)', '(hd. <tuple>)',
              '(arb. <tuple>)', 'g(<int>, <int>)', '([max.: m in. <set>] m)'],
    'string': ["'a'", 'nulc.', '@string', '(<string> + dec. <int>)', '@string(2:abs. <int>)'],
    'tuple': ['nult.', '@tuple', '@tuple', '«<int>, <int>»', '(tl. <tuple>)', '@tuple(2:)',
              '@tuple(2:abs. <int>)', '(<tuple> + «<int>»)'],
    'set': ['nl.', '@set', '{<int>, 3}', '(<set> + <set> less. <int>)', '(<set> // <set>)',
            '{k * 2, 3 >= k > 0}', 'f[<set>]', 'f{<int>}', 'g{<int>, 1}'],
    'test': ['t.', '(<int> lt. <int>)', '(<number> eq. <number>)', '(<int> in. <set>)',
             '(<maybe> eq. om.)', '(<test> and. <test> or. <test>)', '(not. <test>)',
             '(<test> imp. <test>)', '(exists k in. <tuple> | k gt. 2)',
             '(forall m in. <tuple> | m lt. 3)', '(type. <maybe> eq. int.)'],
    'statement': ['@int = <int> // 50;', 'x = <number> min. 99;', 'w = <string>(1:9);',
                  '@tuple = <tuple>(1:5);', 's = <set>;', 'f(<int>) = <maybe>;', '<int> in. s;',
                  '«k, m» = <tuple>;', '@tuple(1:2) = «<int>»;', 'g(<int>, 1) = <maybe>;',
                  'g{<int>, 2} = <set>;', 'print. <int>, <maybe>, <test>, g(<int>);',
                  'print. <number>, <string>;', 'print. <tuple>, <set>, k, m;'],
    'if': 'if {test} then {body} end if;',
    'if else': 'if {test} then {body} else noop; {other} end if;',
    'case': 'case. <int> of. (0, 1): {body} (2): if <test> then quit case.;; {other} '
            'else. noop; end case.;',
    'loops': ['(forall {own} in. «1, 2, 3») {body} end;',
              '(forall {own} in. «1», k in. <tuple>) {body} end;',
              '(forall {own} in. «1, 2», 2 >= m >= 0 | <test>) {body} end;'],
    'jumps': ['quit forall {own};', 'continue forall {own};'],
    'goto': 'go to {label};',
    'back': 'if (again + 1 is. again) lt. 4 then go to {label}; end if;',
    'end': 'print. i, j, n, len, x, w, t, u, s, f, g;',
}


class ProgramWriter:
    def __init__(self, forms, seed):
        self.forms = forms
        self.random = random.Random(seed)
        self.names = 0
        self.routines = []

    def new_name(self, stem):
        self.names += 1
        return f'{stem}{self.names}'

    def fill(self, form, depth=2):
        def expression(match):
            choices = self.forms[match[1]]
            plain = [choice for choice in choices if not re.search(r'<[a-z]+>', choice)]
            return self.fill(self.random.choice(choices if depth > 0 else plain), depth - 1)

        form = re.sub(r'@([a-z]+)', lambda match: self.random.choice(VARIABLES[match[1]]), form)
        return re.sub(r'<([a-z]+)>', expression, form)

    def statement(self, depth, jumps):
        pick = self.random.random()
        if jumps and pick < 0.2:
            return self.forms['if'].format(test=self.fill('<test>'), body=self.random.choice(jumps))
        if self.routines and pick > 0.9:
            return self.fill(self.forms['call'].format(name=self.random.choice(self.routines)))
        if depth == 0 or pick > 0.55:
            return self.fill(self.random.choice(self.forms['statement']))
        own = self.new_name('v')
        inner = jumps
        form = self.forms[self.random.choice(['if', 'if else', 'case'])]
        if pick > 0.38:
            form = self.random.choice(self.forms['loops'])
            inner = jumps + [jump.format(own=own) for jump in self.forms['jumps']]
        return self.fill(form.format(own=own, test='<test>', body=self.block(depth - 1, inner),
                                     other=self.block(0, [])))

    def block(self, depth, jumps, length=2):
        """Each label has jumps to it from before, and perhaps a counted one from after."""
        count = self.random.choice([0, 0, 1, 2, 3]) if depth > 0 else 0
        labels = [self.new_name('l') for _ in range(count)]
        lines = []
        for passed in range(count + 1):
            ahead = [self.forms['goto'].format(label=label) for label in labels[passed:]]
            lines += [self.statement(depth, jumps + ahead) for _ in range(length)]
            if passed > 0 and self.random.random() < 0.5:
                lines.append(self.forms['back'].format(label=self.random.choice(labels[:passed])))
            if passed < count:
                lines.append(f'{labels[passed]}: {self.statement(0, [])}')
        return '\n'.join(lines)

    def program(self):
        routines = []
        for _ in range(2):
            name = self.new_name('p')
            routines.append(self.forms['routine'].format(name=name, body=self.block(1, []),
                                                         result=self.fill('<int>')))
            self.routines.append(name)
        text = '\n'.join([self.forms['start'], self.block(2, [], 3), self.forms['end'], *routines])
        return text.replace('«', '<').replace('»', '>') + '\n'


def random_program(dialect, seed):
    return ProgramWriter(SETL if dialect == 'setl' else SETLB, seed).program()
