mod checking;
mod reference;
mod schema;
