//! Ridership in the layouts that operators keep it in.
