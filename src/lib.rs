//! The page. It holds only what it shows: reading, training, querying and scoring happen in workers.

mod background;
mod browser;
mod components;
mod figures;
mod latest;
mod pages;
pub mod project;
mod route;
mod session;
mod workers;

pub fn start() {
    browser::show_panics();
    leptos::mount::mount_to_body(pages::Shell);
}
