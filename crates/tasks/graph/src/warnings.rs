//! What is left out, estimated or cut short.

use kindling_recipe::report::{Remedy, Warning};
use kindling_recipe::words::{count, number, plural};
use serde_json::Value;

use super::GraphAnalysis;
use super::measures::Measures;

const MAX_ITERATIONS: u32 = 1_000_000;

fn amend(label: &str, key: &str, value: Value) -> Option<Remedy> {
    Some(Remedy::amend(label, [(key, value)]))
}

pub(super) fn all(run: &GraphAnalysis, measures: &Measures) -> Vec<Warning> {
    let (provenance, nodes) = (&run.provenance, run.network.graph.nodes());
    let mut warnings = provenance.warnings.clone();
    if let Some(sources) = measures.paths.sampled {
        let message =
            format!("They are estimated from the paths that start at {} of {}.", count(sources), plural(nodes, "node"));
        let remedy = amend("Sample four times as many", "path_sources", sources.saturating_mul(4).min(nodes).into());
        warnings.push(Warning::new("sampled", "Betweenness and closeness are sampled.", message).with_remedy(remedy));
    }
    if measures.paths.betweenness.is_empty() {
        let message = "Some nodes have more shortest paths between them than can be counted, as in a huge lattice.";
        warnings.push(Warning::new("not_converged", "Betweenness is left empty.", message));
    }
    warnings.extend(not_converged(measures));
    if provenance.listed.len() < provenance.given {
        let (listed, given) = (count(provenance.listed.len()), plural(provenance.given, "edge"));
        let message = format!("It has the first {listed} of {given} (“Most edges listed”). The measures use them all.");
        warnings.push(Warning::new("truncated", "The table of edges is cut short.", message));
    }
    warnings
}

fn not_converged(Measures { centralities, .. }: &Measures) -> Vec<Warning> {
    let slow = |cause: &str| {
        let more = centralities.iterations.saturating_mul(10).min(MAX_ITERATIONS);
        let remedy =
            amend("Try ten times as long", "iterations", more.into()).filter(|_| more > centralities.iterations);
        (format!("It did not converge in {}: {cause}.", plural(centralities.iterations as usize, "iteration")), remedy)
    };
    let eigenvector = match centralities.eigenvalue {
        0.0 => {
            ("No path leads back to where it started, and it does not exist in a network without a cycle.".into(), None)
        }
        _ => slow("that takes long with long chains, or with parts that are about equally dense"),
    };
    let katz = match centralities.alpha * centralities.eigenvalue {
        1.0.. => {
            let limit = number(1.0 / centralities.eigenvalue);
            let message = format!("It does not converge: in this network “Katz alpha” must be below {limit}.");
            (message, amend("Choose it for me", "katz_alpha", Value::Null))
        }
        _ => slow("a lower “Katz alpha” settles sooner"),
    };
    let each = [
        ("PageRank", &centralities.pagerank, slow("a lower “Damping” settles sooner")),
        ("Eigenvector centrality", &centralities.eigenvector, eigenvector),
        ("Katz centrality", &centralities.katz, katz),
    ];
    let empty = each.into_iter().filter(|(_, values, _)| values.is_empty());
    let warn = |(name, _, (cause, remedy)): (&str, _, (String, _))| {
        let title = format!("{name} is left empty.");
        Warning::new("not_converged", &title, format!("{title} {cause}")).with_remedy(remedy)
    };
    empty.map(warn).collect()
}
