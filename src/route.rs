//! The page's addresses. They live in the hash, so that any static host serves them.

use gloo::utils::window;

#[derive(Clone, Debug, PartialEq)]
pub enum Route {
    Home,
    Help,
    /// A link to a sample, a file or a feed, by its query.
    Open(String),
    Project(String, Place),
}

/// A view of a project. A tab is named by its title in lower case; empty is the first.
#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    Start,
    Table { id: u32, tab: String },
    Sql,
    Run { id: u32, tab: String },
    Compare,
    Stream,
}

impl Place {
    pub fn table(id: u32) -> Self {
        Self::Table { id, tab: String::new() }
    }

    pub fn run(id: u32) -> Self {
        Self::Run { id, tab: String::new() }
    }

    pub fn tab(&self) -> &str {
        match self {
            Self::Table { tab, .. } | Self::Run { tab, .. } => tab,
            _ => "",
        }
    }

    pub fn with_tab(&self, title: &str) -> Self {
        let mut place = self.clone();
        if let Self::Table { tab, .. } | Self::Run { tab, .. } = &mut place {
            *tab = slug(title);
        }
        place
    }
}

pub fn slug(title: &str) -> String {
    title.to_ascii_lowercase().replace(' ', "-")
}

impl Route {
    pub fn current() -> Self {
        Self::parse(&window().location().hash().unwrap_or_default())
    }

    fn parse(hash: &str) -> Self {
        if let Some(query) = hash.strip_prefix("#/open?") {
            return Self::Open(query.into());
        }
        let parts: Vec<&str> = hash.trim_start_matches('#').split('/').filter(|part| !part.is_empty()).collect();
        match parts[..] {
            ["help"] => Self::Help,
            ["project", project, ref rest @ ..] => {
                let id = rest.get(1).and_then(|id| id.parse().ok());
                let tab = rest.get(2).copied().unwrap_or_default().into();
                let place = match (rest.first().copied(), id) {
                    (Some("table"), Some(id)) => Place::Table { id, tab },
                    (Some("run"), Some(id)) => Place::Run { id, tab },
                    (Some("sql"), _) => Place::Sql,
                    (Some("compare"), _) => Place::Compare,
                    (Some("stream"), _) => Place::Stream,
                    _ => Place::Start,
                };
                Self::Project(project.into(), place)
            }
            _ => Self::Home,
        }
    }

    pub fn href(&self) -> String {
        let path = match self {
            Self::Home => return "#/".into(),
            Self::Open(query) => return format!("#/open?{query}"),
            Self::Help => "help".into(),
            Self::Project(project, Place::Start) => format!("project/{project}"),
            Self::Project(project, Place::Table { id, tab }) => format!("project/{project}/table/{id}/{tab}"),
            Self::Project(project, Place::Run { id, tab }) => format!("project/{project}/run/{id}/{tab}"),
            Self::Project(project, Place::Sql) => format!("project/{project}/sql"),
            Self::Project(project, Place::Compare) => format!("project/{project}/compare"),
            Self::Project(project, Place::Stream) => format!("project/{project}/stream"),
        };
        format!("#/{}", path.trim_end_matches('/'))
    }
}
