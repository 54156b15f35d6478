// The sample that recommends: well-known books, rated by made-up readers.

import { seeded } from "../random.js";
import { csv } from "./tables.js";

const READERS = 600;
/** The last book of each shelf has no ratings, and is known only by its description. */
const SHELVES = {
  "Science fiction": [
    "The Time Machine: invention, future",
    "The War of the Worlds: space, war",
    "Dune: space, politics",
    "Foundation: space, future",
    "I, Robot: invention, future",
    "Nineteen Eighty-Four: politics, future",
    "Brave New World: politics, future",
    "Solaris: space, secrets",
    "The Martian: space, survival",
    "Neuromancer: crime, future",
    "Fahrenheit 451: politics, future",
    "The Invisible Man: invention, crime",
    "Contact: space, invention",
    "Hyperion: space, journey",
    "The Dispossessed: space, politics",
    "Ringworld: space, journey",
  ],
  Romance: [
    "Pride and Prejudice: marriage, family",
    "Jane Eyre: marriage, secrets",
    "Emma: marriage, village",
    "Persuasion: marriage, family",
    "Wuthering Heights: revenge, family",
    "Sense and Sensibility: marriage, family",
    "Anna Karenina: marriage, society",
    "A Room with a View: journey, society",
    "North and South: society, marriage",
    "Gone with the Wind: war, marriage",
    "Middlemarch: village, marriage",
    "The Age of Innocence: society, marriage",
    "Doctor Zhivago: war, politics",
    "Mansfield Park: family, society",
    "Villette: school, journey",
    "Wives and Daughters: family, village",
  ],
  Mystery: [
    "The Hound of the Baskervilles: detective, legend",
    "Murder on the Orient Express: detective, journey",
    "And Then There Were None: island, crime",
    "The Big Sleep: detective, city",
    "The Maltese Falcon: detective, treasure",
    "A Study in Scarlet: detective, revenge",
    "Death on the Nile: detective, journey",
    "The Moonstone: detective, treasure",
    "The Name of the Rose: detective, secrets",
    "The Woman in White: secrets, marriage",
    "Gone Girl: marriage, crime",
    "The Thirty-Nine Steps: spies, journey",
    "Gaudy Night: detective, school",
    "The Long Goodbye: detective, city",
    "The Thin Man: detective, city",
    "The Sign of the Four: detective, treasure",
  ],
  Adventure: [
    "Treasure Island: sea, treasure",
    "The Three Musketeers: swords, friends",
    "The Count of Monte Cristo: revenge, treasure",
    "Robinson Crusoe: island, survival",
    "Moby-Dick: sea, revenge",
    "The Call of the Wild: animals, survival",
    "Around the World in Eighty Days: journey, friends",
    "Kidnapped: sea, journey",
    "Ivanhoe: swords, war",
    "King Solomon's Mines: treasure, journey",
    "White Fang: animals, survival",
    "Master and Commander: sea, war",
    "The Lost World: journey, animals",
    "The Prisoner of Zenda: swords, politics",
    "The Sea-Wolf: sea, survival",
    "Captain Blood: sea, swords",
  ],
  Children: [
    "Winnie-the-Pooh: animals, friends",
    "Alice in Wonderland: magic, animals",
    "Matilda: school, magic",
    "Charlotte's Web: animals, friends",
    "Peter Pan: magic, island",
    "The Secret Garden: secrets, friends",
    "Pippi Longstocking: friends, village",
    "The Wind in the Willows: animals, friends",
    "The Little Prince: space, friends",
    "Anne of Green Gables: school, village",
    "The Jungle Book: animals, survival",
    "Heidi: family, village",
    "Mary Poppins: magic, family",
    "Black Beauty: animals, journey",
    "The Railway Children: family, village",
    "The Borrowers: family, secrets",
  ],
};

const BOOKS = Object.entries(SHELVES).flatMap(([genre, lines], shelf) =>
  lines.map((line, place) => {
    const [title, themes] = line.split(": ");
    const fame = place === lines.length - 1 ? 0 : 1 - place / 24;
    return { id: 100 * (shelf + 1) + place, title, genre, themes: themes.split(", "), fame };
  }),
);

const books = () =>
  csv(
    BOOKS.map(({ id, title, genre, themes }) => ({
      book_id: id,
      title,
      description: `${genre}: ${themes.join(", ")}`,
    })),
  );

/** Each reader has a favourite genre, a second one, a theme, and a way of being generous or strict. */
function ratings() {
  const random = seeded(7);
  /** @template T @param {T[]} choices */
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const noise = () => random() + random() - 1;
  const merits = BOOKS.map(() => 0.5 * noise());
  const rows = Array.from({ length: READERS }, (_, reader) => {
    const [favourite, second, theme, mood] = [
      pick(BOOKS).genre,
      pick(BOOKS).genre,
      pick(pick(BOOKS).themes),
      0.6 * noise(),
    ];
    return BOOKS.flatMap(({ id, genre, themes, fame }, place) => {
      const appeal = (genre === favourite ? 1 : genre === second ? 0.45 : 0) + (themes.includes(theme) ? 0.35 : 0);
      if (random() >= fame * (0.12 + 0.55 * appeal)) return [];
      const stars = Math.min(5, Math.max(1, Math.round(2.3 + 2.2 * appeal + merits[place] + mood + noise())));
      return [{ reader: `Reader ${reader + 1}`, book_id: id, stars }];
    });
  });
  return csv(rows.flat());
}

/** @type {import("./index.js").Sample[]} */
export const SAMPLES = [
  {
    title: "Recommend",
    question: "Which book should I read next? (simulated)",
    name: "Book ratings (simulated)",
    credit:
      "The books are real. Their themes are model-labelled, and the readers and ratings are simulated from a seed.",
    picture: "stars.svg",
    recipe: {
      task: "recommend",
      data: "book-ratings.csv",
      user: "reader",
      item: "book_id",
      rating: "stars",
      names: "books.csv",
    },
    content: ratings,
    second: { name: "books.csv", content: books },
  },
];
