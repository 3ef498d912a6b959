//! What all subcommands share.

use crate::harness::Sandbox;

#[test]
fn bad_usage_is_status_2() {
    Sandbox::new().run("plough").exits(2).logs("Usage:");
}

#[test]
fn completions_name_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        Sandbox::new().run(&format!("completions {shell}")).exits(0).prints("log-format");
    }
}

#[test]
fn the_man_page_describes_each_command() {
    Sandbox::new().run("man").exits(0).prints(".TH plowplan 1").prints(".SS completions").prints(".SH EXIT STATUS");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Sandbox::new().command("man").stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}
