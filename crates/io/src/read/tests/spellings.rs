//! A random table, with a column in each spelling of a value, must come back as the clean one.

use jiff::ToSpan;
use jiff::civil::{Date, DateTime, Time, date};
use kindling_recipe::words::count;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::*;

/// What one row spells.
struct Values {
    moment: DateTime,
    cents: i64,
    /// From UTC, in hours.
    offset: i32,
}

/// A column's name and type, and a row's cell as it is spelt and as it is read.
type Spelling = (&'static str, ColumnType, String, String);

fn times(&Values { moment, offset, .. }: &Values) -> Vec<Spelling> {
    let spelt = |pattern: &str| moment.strftime(pattern).to_string();
    let (year, quarter, day) = (moment.year(), (moment.month() + 2) / 3, moment.date());
    let monday = day - i64::from(day.weekday().to_monday_zero_offset()).days();
    let [month, quarter_start, week] =
        [day.first_of_month(), date(year, 3 * quarter - 2, 1), monday].map(|day| day.to_string());
    let seconds = moment.duration_since(Date::constant(1970, 1, 1).into()).as_secs();
    let (iso, split) = (moment.to_string(), format!("{year}/{:02}", (year + 1) % 100));
    let all = [
        ("a", format!("{year}-Q{quarter}"), quarter_start.clone()),
        ("b", format!("Q{quarter} {year}"), quarter_start.clone()),
        ("quarter", format!("{year}.{quarter}"), quarter_start),
        ("c", spelt("%G-W%V"), week.clone()),
        ("week", spelt("%G%V"), week),
        ("d", spelt("%b-%y"), month.clone()),
        ("e", spelt("%YM%m"), month.clone()),
        ("f", spelt("01/%m/%Y"), month.clone()),
        ("period", spelt("%Y%m"), month),
        ("g", spelt("FY%y"), format!("FY{year}")),
        ("h", split.replace('/', "-"), split),
        ("i", spelt("%Y%m%dT%H%M%S"), iso.clone()),
        ("j", spelt("%Y%m%d%H%M%S"), iso.clone()),
        ("k", format!("{iso}{offset:+03}00"), format!("{iso}{offset:+03}:00").replace("+00:00", "Z")),
        ("timestamp", seconds.to_string(), iso.clone()),
        ("created_at", format!("{seconds}250"), format!("{iso}.25")),
        ("eventTime", format!("{seconds}000125"), format!("{iso}.000125")),
        ("ts", format!("{seconds}000000000"), iso),
    ];
    all.map(|(name, spelt, clean)| (name, ColumnType::Date, spelt, clean)).into()
}

fn numbers(&Values { moment, cents, .. }: &Values) -> Vec<Spelling> {
    let spelt = |pattern: &str| moment.strftime(pattern).to_string();
    let size = format!("{}.{:02}", count(cents.unsigned_abs() as usize / 100), cents.abs() % 100);
    let sign = if cents < 0 { "-" } else { "" };
    let (plain, clock) = (format!("{sign}{}", size.replace(',', "")), spelt("%T"));
    let (booked, amount) = match cents {
        0 => ("-  ".into(), "0".into()),
        ..0 => (format!("({size})"), plain.clone()),
        _ => (size.clone(), plain.clone()),
    };
    let all = [
        ("l", format!(" ${booked} "), amount.clone()),
        ("m", format!(" {booked} "), amount),
        ("n", format!("CHF {sign}{}", size.replace(',', "'")), plain.clone()),
        ("o", format!("{plain}%"), plain),
        ("p", spelt("%-I:%M:%S %p"), clock.clone()),
        ("q", spelt("0 days %T.500000"), format!("{clock}.5")),
        ("r", spelt("PT%-HH%-MM%-SS"), clock.clone()),
        ("s", spelt("%-Hh %-Mm %-Ss"), clock),
        ("t", spelt("%-H:%M"), spelt("%H:%M")),
    ];
    all.map(|(name, spelt, clean)| (name, ColumnType::Number, spelt, clean)).into()
}

fn codes(&Values { moment, cents, .. }: &Values) -> Vec<Spelling> {
    let pick = |options: [&str; 3]| options[moment.second() as usize % 3].to_owned();
    let all = [
        ("u", pick(["1.1", "1.10", "1.2"])),
        ("v", pick(["12E3", "12E4", "120"])),
        ("w", pick(["paris", "Paris", "PARIS"])),
        ("x", format!("00{}", cents.abs() % 3)),
    ];
    all.map(|(name, code)| (name, ColumnType::Category, code.clone(), code)).into()
}

#[test]
fn random_tables_come_back_from_every_spelling() {
    for seed in 0..25 {
        let random = &mut Random::seed_from_u64(seed);
        let row = |row: i64| {
            let day = date(1995, 1, 1) + random.random_range(0..14_000_i64).days();
            let moment = day.to_datetime(Time::MIN + random.random_range(0..86_400_i64).seconds());
            let cents = if row % 9 == 4 { 0 } else { random.random_range(-999_999..9_999_999) };
            let values = Values { moment, cents, offset: random.random_range(-11..=12) };
            [times(&values), numbers(&values), codes(&values)].concat()
        };
        let rows: Vec<Vec<Spelling>> = (0..60).map(row).collect();
        let file = |separator: &str, cell: fn(&Spelling) -> &str| {
            let line = |cells: Vec<&str>| cells.join(separator) + "\n";
            let body = rows.iter().map(|row| line(row.iter().map(cell).collect()));
            line(rows[0].iter().map(|column| column.0).collect()) + &body.collect::<String>()
        };
        let (clean, kinds) = (file(",", |column| &column.3), rows[0].iter().map(|column| column.1).collect::<Vec<_>>());
        let found = csv(file("\t", |column| &column.2));
        for (found, wanted) in found.csv().lines().zip(clean.lines()) {
            assert_eq!(found, wanted, "seed {seed}");
        }
        assert_eq!(found.is_sure().kinds(), kinds, "seed {seed}");
        assert_eq!(csv(&clean).is(&clean).kinds(), kinds, "seed {seed}");

        let mut snapshot = Vec::new();
        found.table.write_snapshot(&mut snapshot).unwrap();
        let backwards: Vec<u32> = (0..rows.len() as u32).rev().collect();
        let copy = Table::read_snapshot(&snapshot[..]).unwrap().take(&backwards).take(&backwards);
        assert_eq!(written(&copy, CsvStyle::Exact), clean.as_bytes(), "seed {seed}");
    }
}
