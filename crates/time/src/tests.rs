use jiff::civil::{Date, datetime};
use kindling_recipe::read::DateOrder;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;

const FISCAL_YEARS: Frequency = Frequency::Months { every: 12, phase: 3, day: 1 };

fn parse(text: &str) -> Option<Instant> {
    parse_date(text, DateOrder::DayFirst).map(|date| date.instant)
}

fn in_utc(text: &str) -> Option<String> {
    parse(text).map(|instant| date_text(instant.seconds()))
}

/// Whole seconds from the year 3 to the year 9890.
fn random_instants() -> impl Iterator<Item = Instant> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    (0..5000).map(move |_| Instant::from_seconds(random.random_range(-62e9..250e9_f64).round()).unwrap())
}

#[test]
fn usual_spellings_are_understood() {
    let days = "2024-03-05|2024/3/5|20240305|05.03.2024|5/3/24|5 Mar 2024|05-MAR-24|March 5th, 2024|5. März 2024|\
                Tuesday, 5 March 2024|2024年3月5日|5 de marzo de 2024|5. 3. 2024";
    days.split('|').for_each(|text| assert_eq!(in_utc(text).as_deref(), Some("2024-03-05"), "{text}"));
    let times = "2024-03-05T14:07:00Z|2024-03-05 06:07:00 -0800|5/3/2024 2:07 PM|2024-03-05T19:37+05:30|\
                 Tue Mar 5 14:07:00 +0000 2024|Tue, 05 Mar 2024 14:07:00 GMT|20240305T140700Z|202403051407|\
                 20240305140700|20240305T150700+01:00|2024-03-05 1407";
    times.split('|').for_each(|text| assert_eq!(in_utc(text).as_deref(), Some("2024-03-05T14:07:00"), "{text}"));
    assert_eq!(in_utc("1749-02").as_deref(), Some("1749-02-01"));
    assert_eq!(in_utc("1969-12-31 23:59:59.25").as_deref(), Some("1969-12-31T23:59:59.25"));
}

#[test]
fn near_misses_are_not_dates() {
    let texts = "12_3_4|1.2.10|2023-02-29|2024-13|14:07:00|2024-03-05 25:00|2024-03/05|10.0.0.1|Mayor 2024|-2024-03-05";
    texts.split('|').for_each(|text| assert_eq!(parse(text), None, "{text}"));
}

#[test]
fn days_are_those_of_the_calendar() {
    for year in [1, 4, 100, 400, 1582, 1899, 1900, 1969, 1970, 2000, 2023, 2024, 2100, 9998] {
        for (month, day) in (0..14).flat_map(|month| (0..33).map(move |day| (month, day))) {
            let found = Instant::from_date(year.into(), month.into(), day.into()).map(Instant::civil);
            assert_eq!(found, Date::new(year, month, day).ok().map(Into::into), "{year}-{month}-{day}");
        }
    }
}

#[test]
fn iso_times_are_those_of_other_spellings() {
    for time in ["", "T00:00:00", " 23:59:59.999", "T14:07:09.123456789", "T14:07:09Z", "T14:07:09.5Z"] {
        let other = parse_date(&format!("2024/02/29{time}"), DateOrder::DayFirst);
        assert!(other.is_some());
        assert_eq!(parse_iso(format!("2024-02-29{time}").as_bytes()), other, "{time}");
    }
}

#[test]
fn an_instant_keeps_its_zone() {
    let instant = parse("2024-01-01T02:00+05:30").unwrap();
    assert_eq!((instant.seconds(), instant.civil()), (1_704_054_600.0, datetime(2024, 1, 1, 2, 0, 0, 0)));
    assert_eq!(instant.to_string(), "2024-01-01T02:00:00+05:30");
    assert_eq!(instant.with_offset(Some(Offset::UTC)).to_string(), "2023-12-31T20:30:00Z");
    assert!(!instant.is_weekend() && instant.with_offset(None).is_weekend());
    assert_eq!([f64::NAN, f64::INFINITY, -7e10, 3e11].map(Instant::from_seconds), [None; 4]);
}

#[test]
fn what_is_written_reads_back() {
    let offsets = [None, Some(0), Some(19_800), Some(-28_800), Some(-1800)].into_iter().cycle();
    for (instant, offset) in random_instants().zip(offsets) {
        let instant = instant.with_offset(offset.map(|seconds| Offset::from_seconds(seconds).unwrap()));
        assert_eq!(parse(&instant.to_string()), Some(instant), "{instant}");
    }
}

#[test]
fn periods_start_where_the_calendar_says() {
    let sunday = parse("2024-02-18 13:00").unwrap().seconds();
    for (frequency, this, next) in [
        (Frequency::DAYS, "2024-02-18", "2024-02-19"),
        (Frequency::Workdays, "2024-02-16", "2024-02-19"),
        (Frequency::WEEKS, "2024-02-12", "2024-02-19"),
        (Frequency::MONTHS, "2024-02-01", "2024-03-01"),
        (Frequency::Months { every: 1, phase: 0, day: 31 }, "2024-02-29", "2024-03-31"),
        (Frequency::QUARTERS, "2024-01-01", "2024-04-01"),
        (Frequency::YEARS, "2024-01-01", "2025-01-01"),
        (FISCAL_YEARS, "2023-04-01", "2024-04-01"),
    ] {
        let index = frequency.period_at(sunday).index;
        assert_eq!([index, index + 1].map(|index| date_text(Period { frequency, index }.seconds())), [this, next]);
    }
    assert!(Period { frequency: Frequency::YEARS, index: Period::MAX_INDEX }.seconds().is_nan());
}

#[test]
fn each_instant_lies_between_its_period_and_the_next() {
    for frequency in [Frequency::DAYS, Frequency::Workdays, Frequency::WEEKS, Frequency::QUARTERS, FISCAL_YEARS] {
        for instant in random_instants() {
            let period = frequency.period_at(instant.seconds());
            let next = Period { index: period.index + 1, ..period };
            assert!((period.seconds()..next.seconds()).contains(&instant.seconds()), "{instant} in {period:?}");
            assert_eq!(frequency.period_at(period.seconds()), period);
        }
    }
}

#[test]
fn durations_are_written_as_on_a_clock() {
    assert_eq!(parse_duration("PT37H30M05S").map(clock_text).as_deref(), Some("37:30:05"));
    assert_eq!([-1e-9, -61.0, 61.62, 600.0].map(clock_text), ["00:00:00", "-00:01:01", "00:01:01.62", "00:10:00"]);
}

#[test]
fn times_of_day_and_durations_are_seconds() {
    for (spellings, wanted) in [
        ("1:30|01:30:00|1:30 AM|1h 30m|90 min|PT1H30M|0 days 01:30:00|90:00.0", 5400.0),
        ("26:00:00|1 day, 2:00:00|1d 2h|P1DT2H", 93_600.0),
        ("-1:00|-1 days +23:00:00|-PT1H", -3600.0),
        ("1:01.5|00:01:01,5", 61.5),
        ("12:15 p.m.", 44_100.0),
    ] {
        spellings.split('|').for_each(|text| assert_eq!(parse_clock(text).map(|(s, _)| s), Some(wanted), "{text}"));
    }
    for text in "|-|P|12|2:1|1:60|1:02:03:04|1:02.|13:00 PM|1H2M|Paris|3 dogs|12:30 Rome".split('|') {
        assert_eq!(parse_clock(text), None, "{text}");
    }
}

#[test]
fn periods_are_known_by_their_names() {
    let written = |text| {
        let (period, mut out) = (parse_period(text)?, String::new());
        period.start.write(period.style, &mut out);
        Some(out)
    };
    for (spellings, wanted) in [
        ("2024-Q3|2024Q3|Q3 2024|q3'24|3Q24|24Q3|H2 2024|2024M07|Jul-24|juil. 24|2024-W27|KW 27/2024", "2024-07-01"),
        ("2020-W53-5", "2021-01-01"),
        ("FY24|FY 2024", "FY2024"),
        ("Q2 FY24|FY2024-Q2", "FY2024-Q2"),
        ("1999/00|1999-2000|FY99/00", "1999/00"),
    ] {
        spellings.split('|').for_each(|text| assert_eq!(written(text).as_deref(), Some(wanted), "{text}"));
    }
    for text in "2024-Q5|2024-Q0|Q1|2023-W53|2023/25|2023.24|9999-Q1|Q1 123|Room 24|H3 2024|İİİİ 24".split('|') {
        assert_eq!(written(text), None, "{text}");
    }
}

#[test]
fn a_number_is_a_time_by_its_size() {
    let read = |text, period| parse_count(text, period).map(|(instant, _)| instant.to_string());
    for text in "202404|45383|1711929600|1711929600000|1711929600000000|1711929600000000000".split('|') {
        assert_eq!(read(text, None).as_deref(), Some("2024-04-01"), "{text}");
    }
    for (text, period) in
        [("2024.2", Frequency::QUARTERS), ("2024.04", Frequency::MONTHS), ("202414", Frequency::WEEKS)]
    {
        assert_eq!(read(text, Some(period)).as_deref(), Some("2024-04-01"), "{text}");
    }
    assert_eq!(["202413", "2024.2", "7", "nan"].map(|text| read(text, None)), [const { None }; 4]);
}

#[test]
fn the_calendar_goes_to_its_last_day() {
    for text in ["9999-12-31", "9999-12-31T23:59:59", "9999-12-31T00:00:00+09:00"] {
        assert_eq!(parse(text).unwrap().to_string(), text);
    }
    assert_eq!(parse("9999-12-31 23:59:59.9999999").unwrap().civil().year(), 9999);
}

#[test]
fn a_zone_knows_when_its_clocks_change() {
    let berlin = Zone::named("Europe/Berlin").unwrap();
    let showing = |text| berlin.instant_showing(parse(text).unwrap().seconds()).unwrap().to_string();
    assert_eq!(
        ["2024-03-31", "2024-03-31 02:30", "2024-04-01", "2024-10-27 02:30"].map(showing),
        [
            "2024-03-31T00:00:00+01:00",
            "2024-03-31T03:30:00+02:00",
            "2024-04-01T00:00:00+02:00",
            "2024-10-27T02:30:00+02:00"
        ]
    );
    assert_eq!(Zone::named("-03:30").unwrap().offset_at(0.0).seconds(), -12_600);
    assert!(Zone::named("Europe/Atlantis").is_none() && Zone::named("").is_none());

    let seen = |texts: &str| Zone::of(texts.split('|').filter_map(parse));
    assert!(seen("2024-01-01T00:00+01:00|2024-07-01T00:00+02:00|2024-12-01T00:00+01:00").is_some());
    assert!(seen("2024-01-01T00:00+01:00|2024-01-01T09:00+09:00|2024-01-02T00:00+01:00").is_none());
    assert!(seen("2024-01-01").is_none());
}
