seed = 1


def draw(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n + 1


def formula(depth):
    if depth == 0:
        return str(draw(999)) if draw(2) == 1 else "xy"[draw(2) - 1]
    result = formula(depth - 1) + "+-*"[draw(3) - 1] + formula(depth - 1)
    return "(" + result + ")" if draw(2) == 1 else result


class Parser:
    def __init__(self, text):
        self.text = text
        self.cursor = 0
        self.code = []

    def parse_sum(self):
        self.parse_product()
        while self.text[self.cursor] in "+-":
            operation = "add" if self.text[self.cursor] == "+" else "subtract"
            self.cursor += 1
            self.parse_product()
            self.code.append((operation, None))

    def parse_product(self):
        self.parse_factor()
        while self.text[self.cursor] == "*":
            self.cursor += 1
            self.parse_factor()
            self.code.append(("multiply", None))

    def parse_factor(self):
        symbol = self.text[self.cursor]
        self.cursor += 1
        if symbol == "(":
            self.parse_sum()
            self.cursor += 1
        elif symbol in "xy":
            self.code.append(("load", symbol))
        else:
            number = ord(symbol) - ord("0")
            while self.text[self.cursor] in "0123456789":
                number = 10 * number + ord(self.text[self.cursor]) - ord("0")
                self.cursor += 1
            self.code.append(("push", number))


def run(instructions, variables):
    stack = []
    for operation, operand in instructions:
        if operation == "push":
            stack.append(operand)
        elif operation == "load":
            stack.append(variables[operand])
        elif operation == "add":
            top = stack.pop()
            stack[-1] += top
        elif operation == "subtract":
            top = stack.pop()
            stack[-1] -= top
        elif operation == "multiply":
            top = stack.pop()
            stack[-1] = stack[-1] * top % 10007
    return stack[0]


def main():
    total = 0
    for trial in range(1, 2501):
        parser = Parser(formula(6) + ";")
        parser.parse_sum()
        for x in range(1, 41):
            total = (total + run(parser.code, {"x": x, "y": trial})) % 1000003
    print(total)


main()
