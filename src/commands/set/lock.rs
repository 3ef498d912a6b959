//! Adds vehicles to `nightly.locked`, or takes them out of it.

use std::path::Path;

use super::config_file::set_list;
use crate::commands::default_folder;
use crate::commands::stages::configure;
use crate::input::published::Published;
use crate::model::text::{did_you_mean, name_key, quoted};
use crate::model::{Diagnostic, Error};

/// Returns the vehicles that are locked now. One that is to be locked must be in the plan beside the config.
pub fn lock(config: &Path, names: &[String], releases: bool) -> Result<Vec<String>, Error> {
    let (mut locked, out) = (configure(config)?.nightly.locked, default_folder(config));
    let known = match releases {
        true => locked.clone(),
        false => Published::read(&out)?.record.vehicles.into_iter().map(|vehicle| vehicle.name).collect(),
    };
    for name in names {
        let Some(vehicle) =
            known.iter().filter(|known| name_key(known) == name_key(name)).max_by_key(|known| *known == name)
        else {
            let (file, fault) = if releases { (config, "is not locked") } else { (&*out, "has no route") };
            let remedy = did_you_mean(name, &Vec::from_iter(known.iter().map(String::as_str)));
            return Err(Diagnostic::new(file, format!("the vehicle {} {fault}", quoted(name)), remedy).into());
        };
        locked.retain(|other| other != vehicle);
        locked.extend((!releases).then(|| vehicle.clone()));
    }
    set_list(config, "nightly", "locked", |list| list.clone_from(&locked))?;
    Ok(locked)
}
