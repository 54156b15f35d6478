mod online;
mod simulator;
mod windows;
