//! All that the parts of a hover share.

use causeway_prove::{Budget, Cache};

use super::focus::Focus;
use crate::findings::{GoalResult, JudgedDesign};

pub(super) struct Explainer<'a> {
    pub judged: &'a JudgedDesign<'a>,
    pub results: &'a [GoalResult],
    pub focus: &'a Focus<'a>,
    pub cache: &'a Cache,
    /// The results that are open may yet be decided.
    pub is_proving: bool,
    pub budget: &'a dyn Fn() -> Budget,
}
