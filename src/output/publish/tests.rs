use std::collections::BTreeMap;
use std::io;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use tempfile::TempDir;

use super::*;

/// Fails a range of the changes to the disk, counted from 0.
#[derive(Default)]
pub struct Faults {
    failing: Range<usize>,
    changes: AtomicUsize,
    pub has_no_links: bool,
    /// Files that another program is found to have open.
    pub seen_open: Vec<&'static str>,
    /// A file that is opened too late to be seen, and cannot be replaced or removed.
    opened_late: Option<PathBuf>,
}

impl Faults {
    pub fn strike(&self, path: &Path) -> io::Result<()> {
        if self.opened_late.as_deref() == Some(path) {
            return Err(ErrorKind::ResourceBusy.into());
        }
        let fails = self.failing.contains(&self.changes.fetch_add(1, Ordering::Relaxed));
        if fails { Err(ErrorKind::StorageFull.into()) } else { Ok(()) }
    }
}

type Files = BTreeMap<String, String>;

/// A plan of which every file differs from the one before, with one sheet gone and one new.
fn plan(number: u32) -> Files {
    let names = ["steps.geojson".into(), format!("sheets/V{number}.html"), format!("sheets/V{}.html", number + 1)];
    names.into_iter().map(|name: String| (name.clone(), format!("{name} of plan {number}"))).collect()
}

fn foreign() -> Files {
    ["notes.txt", "sheets/mine.html"].map(|name| (name.to_owned(), "the planner's".to_owned())).into()
}

fn with_foreign(files: Files) -> Files {
    files.into_iter().chain(foreign()).collect()
}

fn write(dir: &Path, files: &Files) {
    for (name, content) in files {
        fs::create_dir_all(dir.join(name).parent().unwrap()).unwrap();
        fs::write(dir.join(name), content).unwrap();
    }
}

/// What a reader finds in the folder, its hidden part aside.
fn visible(dir: &Path) -> Files {
    let mut files = Files::new();
    for entry in fs::read_dir(dir).unwrap().map(Result::unwrap).filter(|entry| entry.file_name() != STATE) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            files.extend(visible(&entry.path()).into_iter().map(|(inner, text)| (format!("{name}/{inner}"), text)));
        } else if let Ok(text) = fs::read_to_string(entry.path()) {
            files.insert(name, text);
        }
    }
    files
}

fn publish_in(folder: &mut OutputFolder, files: &Files) -> Result<Vec<Diagnostic>, Error> {
    let stage = |dir: &Path| {
        write(dir, files);
        Ok(())
    };
    folder.publish(Content::Plan, 2, stage).map(|((), warnings)| warnings)
}

fn publish(dir: &Path, files: &Files) -> Result<Vec<Diagnostic>, Error> {
    publish_in(&mut OutputFolder::open(dir)?, files)
}

/// Publishes a plan over `earlier` ones with each change to the disk failing in turn, then lets another run follow.
fn inject_faults(earlier: u32, lasting: usize, has_no_links: bool) {
    let mut outcomes = [0, 0];
    for first in 0.. {
        let dir = TempDir::new().unwrap();
        let (out, moved) = (dir.path().join("out"), dir.path().join("moved"));
        write(&out, &foreign());
        for number in 1..=earlier {
            publish(&out, &plan(number)).unwrap();
        }
        let before = visible(&out);

        let mut folder = OutputFolder::open(&out).unwrap();
        folder.disk.faults = Faults { failing: first..first + lasting, has_no_links, ..Faults::default() };
        let succeeded = publish_in(&mut folder, &plan(earlier + 1)).is_ok();
        let was_struck = folder.disk.faults.changes.load(Ordering::Relaxed) > first;
        drop(folder);
        fs::rename(&out, &moved).unwrap();
        let expected = if succeeded { with_foreign(plan(earlier + 1)) } else { before };
        // Without links, only a process that lives on can put the old files back.
        if !has_no_links || lasting != DEATH {
            assert_eq!(visible(&moved), expected, "fault at change {first}");
        }
        drop(OutputFolder::open(&moved).unwrap());
        assert_eq!(visible(&moved), expected, "after recovery from change {first}");
        assert!(expected.keys().all(|name| !moved.join(name).is_symlink()));

        assert_eq!(publish(&moved, &plan(9)).unwrap(), []);
        assert_eq!(visible(&moved), with_foreign(plan(9)));
        outcomes[usize::from(succeeded)] += 1;
        if !was_struck {
            break;
        }
    }
    assert!(outcomes.iter().all(|&count| count >= 3), "faults must fall on both sides of the switch: {outcomes:?}");
}

/// Once one change fails, so does every later one: what the disk sees of `kill -9`.
const DEATH: usize = 1 << 20;

#[test]
#[cfg(unix)]
fn death_at_any_step_leaves_one_whole_plan() {
    inject_faults(3, DEATH, false);
}

#[test]
#[cfg(unix)]
fn death_during_the_first_run_leaves_a_whole_plan_or_none() {
    inject_faults(0, DEATH, false);
}

#[test]
#[cfg(unix)]
fn a_full_disk_at_any_step_leaves_one_whole_plan() {
    inject_faults(1, 1, false);
}

#[test]
fn without_links_the_next_run_leaves_one_whole_plan() {
    inject_faults(0, DEATH, true);
    inject_faults(1, DEATH, true);
}

#[test]
fn without_links_a_full_disk_at_any_step_leaves_one_whole_plan() {
    inject_faults(1, 1, true);
}

#[test]
fn a_switch_that_the_first_release_left_half_done_is_completed() {
    let dir = TempDir::new().unwrap();
    publish(dir.path(), &plan(1)).unwrap();
    write(&dir.path().join(STATE).join(switch::NEW), &plan(2));
    let names = Vec::from_iter(plan(1).into_keys().chain(plan(2).into_keys()));
    let journal = serde_json::json!({"names": names, "uses_links": false});
    fs::write(dir.path().join(".plowplan/switch.json"), journal.to_string()).unwrap();
    OutputFolder::open(dir.path()).unwrap();
    assert_eq!(visible(dir.path()), plan(2));
}

#[test]
fn files_held_open_are_named_before_anything_is_changed() {
    let dir = TempDir::new().unwrap();
    publish(dir.path(), &plan(1)).unwrap();
    let mut folder = OutputFolder::open(dir.path()).unwrap();
    folder.disk.faults.seen_open = vec!["steps.geojson", "sheets/V1.html"];
    let before_the_search = folder.ensure_room(Content::Plan, &[]).unwrap_err();
    for error in [before_the_search, publish_in(&mut folder, &plan(2)).unwrap_err()] {
        let words = "V1.html: it is open in another program, like steps.geojson. Close it";
        assert!(error.to_string().contains(words), "{error}");
    }
    assert_eq!(visible(dir.path()), plan(1));
}

#[test]
fn a_file_opened_during_the_switch_keeps_the_whole_old_plan() {
    for has_no_links in [false, true] {
        for name in plan(1).into_keys().chain([manifest::MANIFEST.to_owned()]) {
            let dir = TempDir::new().unwrap();
            publish(dir.path(), &plan(1)).unwrap();
            let mut folder = OutputFolder::open(dir.path()).unwrap();
            folder.disk.faults =
                Faults { has_no_links, opened_late: Some(dir.path().join(&name)), ..Faults::default() };
            let error = publish_in(&mut folder, &plan(2)).unwrap_err().to_string();
            assert!(error.contains(&name) && error.contains("Close it"), "{error}");
            assert_eq!((visible(dir.path()), differences(dir.path())), (plan(1), Some(Vec::new())));
            assert!(folder.history().is_empty());
        }
    }
}

#[test]
fn a_kept_project_finds_the_files_that_it_found_before() {
    let project = r#"<l source="./steps.geojson|x"/><d>../mine.shp</d><d>file:./a.csv</d><d>/gis/./b.shp</d>"#;
    let moved =
        r#"<l source="../../steps.geojson|x"/><d>../../../mine.shp</d><d>file:../../a.csv</d><d>/gis/./b.shp</d>"#;
    assert_eq!(gis_files::project_moved_down(project, 2), moved);
}

#[test]
fn a_failed_export_changes_nothing() {
    let dir = TempDir::new().unwrap();
    publish(dir.path(), &plan(1)).unwrap();
    let half_written = |staging: &Path| {
        write(staging, &plan(2));
        Err::<(), _>(Error::writing(staging)(io::ErrorKind::StorageFull.into()))
    };
    assert!(OutputFolder::open(dir.path()).unwrap().publish(Content::Plan, 0, half_written).is_err());
    assert_eq!(visible(dir.path()), plan(1));
    assert!(!dir.path().join(STATE).join(switch::NEW).exists());
}

#[test]
fn the_last_plans_are_kept_and_can_be_restored() {
    let dir = TempDir::new().unwrap();
    for number in 1..=5 {
        publish(dir.path(), &plan(number)).unwrap();
    }
    let mut folder = OutputFolder::open(dir.path()).unwrap();
    let history = folder.history();
    assert_eq!(history.iter().map(|dir| visible(dir)).collect::<Vec<_>>(), [plan(4), plan(3)]);
    assert_eq!(fs::read_dir(folder.state("history")).unwrap().count(), 2);
    folder.restore(&history[1]).unwrap();
    assert_eq!((visible(dir.path()), visible(&folder.history()[0])), (plan(3), plan(5)));
}

#[test]
fn a_foreign_file_in_the_way_stops_the_run() {
    for name in ["steps.geojson", "sheets", "steps.geojson/inner"] {
        let dir = TempDir::new().unwrap();
        let theirs = Files::from([(name.to_owned(), "the planner's".to_owned())]);
        write(dir.path(), &theirs);
        assert!(publish(dir.path(), &plan(1)).unwrap_err().to_string().contains("is in the way"), "{name}");
        assert_eq!(visible(dir.path()), theirs);
    }
}

#[test]
fn an_edited_file_outlives_the_history() {
    let dir = TempDir::new().unwrap();
    publish(dir.path(), &plan(1)).unwrap();
    fs::write(dir.path().join("sheets/V1.html"), "with the driver's notes").unwrap();
    assert_eq!(publish(dir.path(), &plan(2)).unwrap().len(), 1);
    for number in 3..=6 {
        publish(dir.path(), &plan(number)).unwrap();
    }
    let kept = dir.path().join(".plowplan/edited/0001/sheets/V1.html");
    assert_eq!(fs::read_to_string(kept).unwrap(), "with the driver's notes");
}

#[test]
fn a_manifest_cannot_name_files_outside_its_folder() {
    let dir = TempDir::new().unwrap();
    let out = dir.path().join("out");
    write(dir.path(), &foreign());
    publish(&out, &plan(1)).unwrap();
    fs::write(out.join(manifest::MANIFEST), r#"{"content": "plan", "files": {"../notes.txt": 0}}"#).unwrap();
    publish(&out, &plan(2)).unwrap();
    assert!(dir.path().join("notes.txt").is_file());
}

#[test]
fn only_one_run_holds_a_folder() {
    let dir = TempDir::new().unwrap();
    let _first = OutputFolder::open(dir.path()).unwrap();
    assert!(matches!(OutputFolder::open(dir.path()), Err(Error::Busy(_))));
}

#[test]
fn a_run_that_publishes_nothing_leaves_no_folder() {
    let dir = TempDir::new().unwrap();
    OutputFolder::open(&dir.path().join("plans/out")).unwrap().cache().unwrap();
    assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 0);
}
