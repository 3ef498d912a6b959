//! A review's `report.html`.

use std::collections::BTreeMap;

use maud::{Markup, html};

use super::map;
use super::summary::{Lengths, ReviewSummary};
use crate::model::file_name;
use crate::model::language::{Speech, say};
use crate::model::units::{Metres, Seconds};
use crate::output::export::page::{one_script, swatch, with_report_style};
use crate::output::export::text::{clock, credit, zoned};
use crate::output::export::{Reviewed, canvas_map, colours};
use crate::review::{Measured, Status, Stretch};

const MOST_ROWS: usize = 300;

pub fn page(reviewed: Reviewed, summary: &ReviewSummary) -> Markup {
    let (review, config) = (reviewed.review, reviewed.stages.config);
    let (speech, start) = (&config.speech, zoned(review.start, reviewed.zone));
    let zone = reviewed.zone.iana_name().map_or_else(|| start.strftime("UTC%:z").to_string(), String::from);
    let [from, until] = [review.start, review.end].map(|time| reviewed.clock(time, speech));
    let sections = [
        ("routes", "map", map::map(reviewed)),
        ("overview", "at-a-glance", overview(reviewed, summary)),
        ("missed", "status-missed", roads(reviewed, |stretch| stretch.status == Status::Missed)),
        ("late", "late", roads(reviewed, |stretch| stretch.is_late)),
        ("trucks", "trucks", html! { (trucks(reviewed)) (routes(reviewed)) }),
        ("hours", "hour-by-hour", hours(reviewed)),
        ("speeds", "speeds", speeds(reviewed)),
    ];
    let body = html! {
        header {
            h1 { (config.title()) }
            p { (say!(speech, "review-subtitle", day = start.date(), from = from, until = until, zone = zone)) }
            nav { @for (id, title, _) in &sections { a href={ "#" (id) } { (speech.word(title)) } } }
        }
        main { @for (id, title, content) in sections { section id=(id) { h2 { (speech.word(title)) } (content) } } }
        footer {
            p { (say!(speech, "review-made", version = env!("CARGO_PKG_VERSION"), logs = Vec::from_iter(reviewed.logs.iter().map(|path| file_name(path))).join(", "))) }
            @if let Some(credit) = credit(config) { p { (say!(speech, "map-credit", credit = credit)) } }
        }
        script { (one_script(&[canvas_map::SCRIPT, include_str!("map.js")])) }
    };
    with_report_style(speech, &format!("{}: {}", config.title(), speech.word("review-title")), body)
}

/// The first column is of text.
fn table(speech: &Speech, headers: &[&'static str], rows: impl Iterator<Item = Markup>) -> Markup {
    html! {
        div.scroll { table {
            thead { tr { @for (index, header) in headers.iter().enumerate() { th.text[index == 0] { (speech.word(header)) } } } }
            @for row in rows { tr { (row) } }
        } }
    }
}

fn length(speech: &Speech, length: Metres) -> Markup {
    html! { td { (speech.decimal(speech.in_long_units(length))) } }
}

fn overview(reviewed: Reviewed, summary: &ReviewSummary) -> Markup {
    let (config, speech) = (reviewed.stages.config, &reviewed.stages.config.speech);
    let lengths = |it: &Lengths| {
        [it.treated_km, it.driven_km, it.unsure_km, it.missed_km, it.late_km].map(|km| Metres(1000.0 * km))
    };
    let total = lengths(&summary.maintained);
    let all: Metres = total[..4].iter().copied().sum();
    let rows = config.priorities.entries().map(|(id, class)| {
        html! { td.text { (swatch(colours::priority(id))) (class.name) } @for own in lengths(&summary.by_priority[&class.name]) { (length(speech, own)) } }
    });
    html! {
        div.tiles {
            @for (status, own) in Status::ALL.into_iter().zip(total) {
                div { b.alarm[status == Status::Missed && own.0 > 0.0] { (speech.long(own)) } (swatch(colours::status(status))) (speech.word(status.words().1)) ", " (speech.share(own.0, all.0)) }
            }
            div { b { (speech.long(Metres(1000.0 * summary.driven_km))) } (speech.word("tile-all-driving")) }
        }
        (table(speech, &["priority", "treated-length", "driven-length", "unsure-length", "missed-length", "late-length"], rows))
        p.quiet { (speech.word("statuses-mean")) }
    }
}

/// By priority and name, the longest first.
fn roads(reviewed: Reviewed, is_listed: fn(&Stretch) -> bool) -> Markup {
    let (stages, speech) = (reviewed.stages, &reviewed.stages.config.speech);
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (index, stretch) in reviewed.review.stretches.iter().enumerate().filter(|(_, it)| it.is_needed && is_listed(it))
    {
        groups
            .entry((stretch.duty.priority, speech.say(&stages.map.labels[stretch.label].called())))
            .or_default()
            .push((index, stretch));
    }
    let mut groups = Vec::from_iter(
        groups.into_iter().map(|(key, parts)| (key, parts.iter().map(|(_, it)| it.length).sum::<Metres>(), parts)),
    );
    groups.sort_by(|a, b| a.0.0.cmp(&b.0.0).then(b.1.0.total_cmp(&a.1.0)));
    let has_waits = groups.iter().flat_map(|(.., parts)| parts).any(|(_, it)| it.longest_wait.is_some());
    let rows = groups.iter().take(MOST_ROWS).map(|((priority, title), sum, parts)| {
        let numbers = Vec::from_iter(parts.iter().map(|(index, _)| index.to_string())).join(" ");
        html! {
            td.text { a href="#routes" data-stretches=(numbers) { (title) } }
            td { (stages.config.priorities[*priority].name) } td { (speech.distance(*sum)) }
            @if let Some(wait) = parts.iter().filter_map(|(_, it)| it.longest_wait).reduce(Seconds::max) { td { (clock(wait)) } }
        }
    });
    html! {
        @if groups.is_empty() { p.notice.good { (speech.word("no-road")) } }
        @else { (table(speech, &["road", "priority", "length-title", "longest-wait"][..3 + usize::from(has_waits)], rows)) }
        @if groups.len() > MOST_ROWS { p { (say!(speech, "rest-in", file = "coverage.geojson")) } }
    }
}

fn trucks(reviewed: Reviewed) -> Markup {
    let speech = &reviewed.stages.config.speech;
    let rows = reviewed.review.trucks.iter().map(|truck| {
        html! {
            td.text { (truck.name) } (length(speech, truck.driven))
            @if let Some(worked) = truck.worked { (length(speech, worked)) } @else { td { "–" } }
            (length(speech, truck.off_the_map))
            td { (speech.whole(truck.fixes as u64)) } td { (speech.share(truck.matched_fixes as f64, truck.fixes as f64)) }
        }
    });
    table(speech, &["vehicle", "driving-length", "worked-length", "off-map-length", "fixes", "fixes-on-roads"], rows)
}

fn routes(reviewed: Reviewed) -> Markup {
    let (routes, speech) = (&reviewed.review.routes, &reviewed.stages.config.speech);
    let rows = routes.iter().map(|route| {
        let troubles = [(route.would_overrun_shift, "would-overrun"), (route.would_be_late, "would-be-late")];
        html! {
            td.text { (route.vehicle) @if route.truck.is_none() { " " span.quiet { (speech.word("has-no-log")) } } }
            @for own in [route.by_itself, route.by_others, route.not_done, route.off_route] { (length(speech, own)) }
            td { (clock(route.cycle[0])) }
            td { (clock(route.cycle[1])) @for (_, trouble) in troubles.iter().filter(|(is, _)| *is) { br; span.alarm { (speech.word(trouble)) } } }
        }
    });
    let headers = [
        "vehicle",
        "done-length",
        "done-by-others-length",
        "not-done-length",
        "off-route-length",
        "planned-time",
        "measured-time",
    ];
    html! { @if !routes.is_empty() { h2 { (speech.word("beside-the-plan")) } (table(speech, &headers, rows)) } }
}

fn hours(reviewed: Reviewed) -> Markup {
    let (review, speech) = (reviewed.review, &reviewed.stages.config.speech);
    let (all, mut reached): (Metres, _) =
        (review.stretches.iter().filter(|it| it.is_needed).map(|it| it.length).sum(), Metres(0.0));
    let rows = review.hours.iter().enumerate().map(|(number, hour)| {
        reached += hour.first_reached;
        html! {
            td.text { (reviewed.clock(reviewed.hour_begins(number), speech)) } td { (hour.trucks.len()) }
            (length(speech, hour.driven)) (length(speech, hour.first_reached))
            td.bar { (speech.share(reached.0, all.0)) div style=(format!("width:{:.1}%", 100.0 * reached.0 / all.0.max(1.0))) {} }
        }
    });
    table(speech, &["from", "trucks", "driving-length", "first-reached-length", "reached-so-far"], rows)
}

fn speeds(reviewed: Reviewed) -> Markup {
    let (paces, speech) = (&reviewed.review.paces, &reviewed.stages.config.speech);
    let cell = |measured: &Measured, say: &dyn Fn(f64) -> String| {
        let [low, high] = measured.quartiles.map(say);
        html! { td { b { (say(measured.median)) } " " span.quiet { (say!(speech, "evidence", low = low, high = high, samples = measured.samples)) } } }
    };
    let speed = |kmh: f64| speech.decimal(speech.in_long_units(Metres(1000.0 * kmh)));
    let speeds = paces.speeds.iter().map(|(class, speeds)| {
        html! { td.text { (class) } @for own in speeds { @if let Some(own) = own { (cell(own, &speed)) } @else { td { "–" } } } }
    });
    let (mut rules, seconds) = (reviewed.stages.config.vehicle.clone(), |seconds: f64| speech.number(seconds, 0));
    let delays = paces.delays.iter().map(|(delay, measured)| {
        html! { td.text { (speech.word(delay.words().1)) } td { (seconds(delay.in_rules(&mut rules).0)) } (cell(measured, &seconds)) }
    });
    html! {
        (table(speech, &["road-class", "treating-speed", "deadhead-speed"], speeds))
        p.quiet { (speech.word("speeds-mean")) " " a href="speeds.csv" { "speeds.csv" } }
        @if !paces.delays.is_empty() { (table(speech, &["delay", "config-seconds", "measured-seconds"], delays)) }
    }
}
