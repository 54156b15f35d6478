//! Files that a worker is making for the person. They go on while the person looks elsewhere.

use futures::FutureExt;
use kindling_recipe::Result;
use kindling_recipe::words::quoted;
use leptos::prelude::*;
use web_sys::Blob;

use super::Session;
use crate::background::AbortOnDrop;
use crate::browser::download;

/// A file's name, and the making of it.
pub type Download = (String, AbortOnDrop);

impl Session {
    /// Downloads a file once it is made, in place of any of the same name that is not ready yet.
    pub fn download(self, name: String, file: impl Future<Output = Result<Blob>> + 'static) {
        self.cancel_download(&name);
        let listed = name.clone();
        let work = file.map(move |made| {
            self.cancel_download(&name);
            match made {
                Ok(file) => download(&name, &file),
                Err(error) => self.notify(format!("{} was not made. {error}", quoted(&name))),
            }
        });
        self.downloads.write().push((listed, AbortOnDrop::spawn(work.boxed_local())));
    }

    pub fn cancel_download(self, name: &str) {
        self.downloads.write().retain(|(other, _)| other != name);
    }
}
