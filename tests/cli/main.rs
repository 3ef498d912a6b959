//! The program as its users meet it. One binary, so that it links once; one module a topic.

mod awkward_places;
mod bad_input;
mod case;
mod commands;
mod directions;
mod driving;
mod exact;
mod faults;
mod first_release;
mod fleets;
mod frame;
mod harness;
mod history;
mod in_a_gis;
mod init;
mod layers;
mod map;
mod outputs;
mod publishing;
mod random_maps;
mod rules;
mod saved_files;
mod set;
mod sheets;
mod stability;
mod verify;
