//! The forms in which a run can be taken to other programs.

use crate::Task;

crate::choices! {
    Format {
        Onnx = "onnx" "ONNX model",
        Pyspark = "pyspark" "Spark script",
    }
}

impl Format {
    /// Whether a run of this task can be exported so.
    pub fn suits(self, task: Task) -> bool {
        task.about().exports.contains(&self)
    }

    /// Under its label in the Export menu.
    pub fn help(self) -> &'static str {
        match self {
            Self::Onnx => "To predict from Python, Java, C# and more",
            Self::Pyspark => "To do the same on data too large for one machine",
        }
    }

    /// Of its file's name.
    pub fn ending(self) -> &'static str {
        match self {
            Self::Onnx => ".onnx",
            Self::Pyspark => ".py",
        }
    }
}
