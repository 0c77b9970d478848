seed = 1


def draw(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n + 1


def main():
    city_of = {f"customer{i}": f"city{draw(40)}" for i in range(1, 3001)}
    price_of = {i: draw(200) for i in range(1, 501)}
    orders = {(i, f"customer{draw(3000)}", draw(500), draw(9), draw(365)) for i in range(1, 40001)}
    best = loyal = 0
    for day in range(1, 331, 4):
        recent = {(customer, item, count) for number, customer, item, count, date in orders
                  if day <= date < day + 30}
        takings = {}
        for customer, item, count in recent:
            city = city_of[customer]
            takings[city] = takings.get(city, 0) + count * price_of[item]
        best += max(takings.values())
        cheap = {customer for customer, item, count in recent if price_of[item] <= 50}
        dear = {customer for customer, item, count in recent if price_of[item] > 150}
        loyal += len(cheap & dear)
    print(best, loyal)


main()
