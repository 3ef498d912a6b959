//! Stage 6: the files of a plan.
