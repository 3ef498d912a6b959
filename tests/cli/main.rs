//! The program as its users meet it. One binary, so that it links once; one module a topic.

mod frame;
mod harness;
