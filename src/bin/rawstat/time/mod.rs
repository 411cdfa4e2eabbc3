//! Time zones, the calendar, and timestamps as text. Nothing here makes a system call.

mod calendar;
mod offset;
mod rule;
mod text;
mod tzif;
mod zone;

pub use rule::Rule;
pub use text::{Second, Text, ctime};
pub use zone::Zone;
