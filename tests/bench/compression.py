ALPHABET = "abcdefghijklmnopqrstuvwxyz "
seed = 1


def draw(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n + 1


def compress(text):
    code_of = {letter: i for i, letter in enumerate(ALPHABET)}
    codes = []
    phrase = ""
    for letter in text:
        longer = phrase + letter
        if longer in code_of:
            phrase = longer
        else:
            codes.append(code_of[phrase])
            code_of[longer] = len(code_of)
            phrase = letter
    codes.append(code_of[phrase])
    return codes


def expand(codes):
    phrases = list(ALPHABET)
    previous = phrases[codes[0]]
    pieces = [previous]
    for code in codes[1:]:
        phrase = phrases[code] if code < len(phrases) else previous + previous[0]
        phrases.append(previous + phrase[0])
        pieces.append(phrase)
        previous = phrase
    return "".join(pieces)


def main():
    vocabulary = ["".join(ALPHABET[draw(26) - 1] for _ in range(draw(8) + 1)) for _ in range(500)]
    total = intact = 0
    for _ in range(30):
        text = "".join([vocabulary[draw(draw(len(vocabulary))) - 1] + " " for _ in range(25000)])
        codes = compress(text)
        total += len(codes)
        if expand(codes) == text:
            intact += 1
    print(total, intact)


main()
