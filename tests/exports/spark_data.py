"""Seeded tables for the Spark comparisons. Each is a header and its rows."""

import random
from datetime import datetime, timedelta

Rows = list[list[object]]

PAY, AREA, CITY, SINCE, LEFT = 'pay "net".€', "floor\narea", "the `city`", "it's \\ since", 'left?"); import os #'
THEMES = [[theme + a + b for a in "aeiou" for b in "klmn"] for theme in ("sport", "cook", "bank", "ship")]


def customers(count: int = 2000) -> Rows:
    """With awkward names, gaps, decimal commas and day-first dates."""
    draw, rows = random.Random(1), []
    for number in range(count):
        pay, area, day = draw.gauss(3000, 900), draw.uniform(20, 120), draw.randrange(900)
        city = draw.choice(["Köln", "Oslo; North", "Lima"])
        odds = (pay - 3000) / 500 + (area - 70) / 25 + 2 * (city == "Köln") + (day - 450) / 200 + draw.gauss(0, 1)
        rows.append(
            [
                number + 1,
                "n/a" if number % 29 == 0 else f"{pay:,.2f} €".translate(str.maketrans(",.", ".,")),
                f"{area:.1f}".replace(".", ","),
                "?" if number % 31 == 0 else city.upper() if number % 17 == 0 else city,
                f"{datetime(2021, 1, 1) + timedelta(day):%d.%m.%Y}",
                draw.choice("ab"),
                "NA" if number % 50 == 0 else "ja" if odds > 0.7 else "nein",
            ]
        )
    return [["id", PAY, AREA, CITY, SINCE, "features", LEFT], *rows]


def houses(count: int = 2000) -> Rows:
    draw, rows = random.Random(2), []
    for _ in range(count):
        area, age, kind = draw.uniform(30, 200), draw.randrange(80), draw.choice(["flat", "house", "barn"])
        price = 2 * area + 0.03 * (age - 40) ** 2 + 60 * (kind == "house") + draw.gauss(0, 25)
        band = "low" if price < 200 else "middle" if price < 330 else "high"
        rows.append([round(area, 1), "" if draw.random() < 0.02 else age, kind, round(price), band])
    return [["floor.area", "age", "kind", "price", "band"], *rows]


def texts(count: int, noise: float) -> Rows:
    """Each word is of the text's theme or, with the chance `noise`, of any."""
    draw, rows = random.Random(3), []
    for _ in range(count):
        theme = draw.randrange(len(THEMES))
        words = [draw.choice(draw.choice(THEMES) if draw.random() < noise else THEMES[theme]) for _ in range(14)]
        rows.append([f'The {" ".join(words[:7])},<br>\n"and" the {" ".join(words[7:])}.', f"theme {theme}"])
    return [["the.text", "theme"], *rows]


def blobs(count: int = 600) -> Rows:
    """Three groups, in ten columns of different units."""
    draw = random.Random(4)
    centres = [[draw.gauss(0, 3) for _ in range(10)] for _ in range(3)]
    groups = [draw.choice([0, 0, 0, 1, 1, 2]) for _ in range(count)]
    rows = [[round(draw.gauss(at, 1) * (1 + unit), 3) for unit, at in enumerate(centres[group])] for group in groups]
    return [["cluster", "a.b", "A.B", *(f"size{n}" for n in range(7))], *[list[object](row) for row in rows]]


def ratings() -> Rows:
    draw, rows = random.Random(5), []
    quality = [draw.gauss(0, 0.5) for _ in range(200)]
    for user in range(400):
        for item in {
            draw.randrange(20) * 10 + (user if draw.random() < 0.6 else draw.randrange(10)) % 10 for _ in range(25)
        }:
            stars = 2.8 + quality[item] + 1.2 * (item % 10 == user % 10) + draw.gauss(0, 0.5)
            rows.append([f"user {user}", f"film.{item}", min(5, max(1, round(stars)))])
    return [["who.is", "the `film`", "stars"], *rows]


def lists(count: int = 300) -> list[list[str]]:
    draw, things = random.Random(6), ["tea", "oat milk", "jam", "bread", "brød", "eggs", "rice"]
    return [draw.choices(things, range(7, 0, -1), k=draw.randint(1, 6)) for _ in range(count)]


def clicks(count: int = 1500) -> Rows:
    """In order of time, with some events at the same moment."""
    draw, rows, moment = random.Random(7), [], datetime(2024, 3, 1)
    for _ in range(count):
        moment += timedelta(seconds=draw.choice([0, 10, 30, 60]))
        page = draw.choices(["home", "search", 'the "cart"', "pay", ""], [8, 6, 4, 2, 1])[0]
        rows.append([moment.isoformat(), f"u{draw.randrange(20)}", page, draw.randrange(100)])
    return [["at.time", "the user", "page`", "amount"], *rows]
