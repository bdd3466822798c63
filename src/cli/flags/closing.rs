//! The flags for a later closing.

use clap::Args;

use super::values::{lines_and_time, number};
use crate::cli::output::{Result, tell};
use crate::model::{Duration, Rules};
use crate::planner::{LaterClosing, Planner};

#[derive(Args, Default)]
#[command(next_help_heading = "A later closing")]
pub struct ClosingFlags {
    /// Add trains to a line, or with no name to every line, until this last departure; may be repeated
    #[arg(long, value_name = "[LINE=]TIME")]
    run_until: Vec<String>,
    /// The interval of those trains [default: 10]
    #[arg(long, value_name = "MINUTES", requires = "run_until", value_parser = |text: &str| Rules::minutes_of(number(text)?, "an interval"))]
    run_every: Option<Duration>,
}

impl ClosingFlags {
    pub fn apply(&self, planner: &mut Planner) -> Result {
        for value in &self.run_until {
            let remarks =
                self.keep_running(planner, value).map_err(|cause| format!("--run-until {value}: {cause}"))?;
            tell(remarks.join(" "));
        }
        Ok(())
    }

    fn keep_running(&self, planner: &mut Planner, value: &str) -> Result<Vec<String>> {
        let (lines, until) = lines_and_time(&planner.project.network, value)?;
        let every = self.run_every.unwrap_or(LaterClosing::USUAL_INTERVAL);
        Ok(planner.keep_running(&LaterClosing { lines, until, every })?)
    }
}
