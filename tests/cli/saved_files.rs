//! Spreadsheets as the programs that planners use save them.
