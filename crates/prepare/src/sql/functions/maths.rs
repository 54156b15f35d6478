//! Maths by `libm`. SQLite's own is left out of some builds, and its last digits depend on the platform.

use std::sync::Mutex;

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rusqlite::functions::FunctionFlags;
use rusqlite::{Connection, Result};

use super::{number, scalar};
use crate::sql::tables::number_value;

type OfOne = fn(f64) -> f64;
type OfTwo = fn(f64, f64) -> f64;

const OF_ONE: &[(&str, OfOne)] = &[
    ("sqrt", libm::sqrt),
    ("exp", libm::exp),
    ("ln", libm::log),
    ("log", libm::log10),
    ("log10", libm::log10),
    ("log2", libm::log2),
    ("log1p", libm::log1p),
    ("floor", libm::floor),
    ("ceil", libm::ceil),
    ("ceiling", libm::ceil),
    ("trunc", libm::trunc),
    ("sin", libm::sin),
    ("cos", libm::cos),
    ("tan", libm::tan),
    ("asin", libm::asin),
    ("acos", libm::acos),
    ("atan", libm::atan),
    ("sinh", libm::sinh),
    ("cosh", libm::cosh),
    ("tanh", libm::tanh),
    ("asinh", libm::asinh),
    ("acosh", libm::acosh),
    ("atanh", libm::atanh),
    ("radians", f64::to_radians),
    ("degrees", f64::to_degrees),
];

const OF_TWO: &[(&str, OfTwo)] = &[
    ("pow", libm::pow),
    ("power", libm::pow),
    ("mod", libm::fmod),
    ("atan2", libm::atan2),
    ("log", |base, x| libm::log2(x) / libm::log2(base)),
];

pub(in crate::sql) fn is_maths(name: &str) -> bool {
    OF_ONE.iter().any(|&(known, _)| known == name) || OF_TWO.iter().any(|&(known, _)| known == name)
}

pub(super) fn register(connection: &Connection) -> Result<()> {
    for &(name, of) in OF_ONE {
        scalar(connection, name, 1..=1, move |call| Ok(Some(number_value(of(number(call, 0)?)))))?;
    }
    for &(name, of) in OF_TWO {
        scalar(connection, name, 2..=2, move |call| Ok(Some(number_value(of(number(call, 0)?, number(call, 1)?)))))?;
    }
    scalar(connection, "pi", 0..=0, |_| Ok(Some(std::f64::consts::PI)))?;

    // Seeded, so that a recipe which shuffles or samples gives the same result each time.
    let generator = Mutex::new(Xoshiro256PlusPlus::seed_from_u64(0));
    connection.create_scalar_function("random", 0, FunctionFlags::SQLITE_UTF8, move |_| {
        Ok(generator.lock().ok().map(|mut generator| generator.next_u64() as i64))
    })
}
