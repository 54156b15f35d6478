mod checking;
mod reference;
