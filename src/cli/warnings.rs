//! Warnings in a few lines for each kind.

use crate::model::{Diagnostic, WarningGroup};

/// Of what the map brings about, there are dozens on any real start.
const EXAMPLES_FROM_THE_MAP: usize = 2;
/// Each of the others asks for an edit.
const EXAMPLES_TO_MEND: usize = 10;

pub fn grouped(warnings: &[Diagnostic]) -> Vec<String> {
    WarningGroup::gather(warnings).iter().flat_map(lines).collect()
}

fn lines(group: &WarningGroup) -> Vec<String> {
    let is_of_the_map = group.kind.is_of_the_map();
    let most = if is_of_the_map { EXAMPLES_FROM_THE_MAP } else { EXAMPLES_TO_MEND };
    let example = |warning: &&Diagnostic| match is_of_the_map {
        true => format!("{}. {}", warning.message, warning.remedy),
        false => warning.to_string(),
    };
    let examples = group.warnings.iter().take(most).map(example);
    if group.warnings.len() <= most {
        return examples.map(|example| format!("warning: {example}")).collect();
    }
    let heading = format!("warning: {}. --all-warnings lists each. For example:", group.heading());
    [heading].into_iter().chain(examples.map(|example| format!("  {example}"))).collect()
}
