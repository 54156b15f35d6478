//! What every task stands on: the traits that it implements, the plan that runs it, and the model file. It knows no task.

mod analysis;
mod file;
mod message;
mod model;
mod origin;
mod outcome;
mod plan;
mod printed;
mod study;
mod view;

pub use analysis::{Analysis, JobInfo, Outline};
pub use file::{SavedModel, body_of, header_for};
pub use message::{Encoded, decode, encode};
pub use model::{ModelKind, Stored, TaskModel, ToolInputs, no_tool};
pub use origin::Origin;
pub use outcome::{Naming, Outcome, OutputData};
pub use plan::{Executor, JobRunner, PendingJob, Plan, Runner, Scheduler};
pub use study::Study;
pub use view::{Answering, ModelView};
