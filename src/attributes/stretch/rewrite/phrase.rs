//! Says which roads are meant as a planner would: by number, name and stretch, and by a way's id only as a last resort.

use std::collections::{BTreeMap, BTreeSet};

use crate::attributes::profile::{Profile, number_key};
use crate::attributes::rules::{End, RoadSelector, Selector};
use crate::attributes::stretch::ends::Road;
use crate::attributes::stretch::find;
use crate::attributes::stretch::streets::Streets;
use crate::input::config::Column;
use crate::input::source::{SourceNode, WaySegment};
use crate::model::text::fold;

pub type Segments = BTreeSet<WaySegment>;
pub type Cells = Vec<(Column, String)>;

/// How often a stretch that picks other roads too is halved, before the ways' ids are used.
const HALVINGS_BY_NAME: u32 = 3;

/// The selectors of a row, and what they pick.
pub struct Phrase {
    pub cells: Cells,
    pub picks: Segments,
}

/// Consecutive segments, with the nodes between and around them.
#[derive(Clone, Copy)]
struct Chain<'a> {
    segments: &'a [WaySegment],
    nodes: &'a [SourceNode],
}

pub struct Phraser<'a> {
    pub streets: &'a Streets<'a>,
    /// No row may pick any other segment.
    pub allowed: &'a Segments,
    /// Whether a row without a stretch would be obeyed on these segments.
    pub is_obeyed: &'a dyn Fn(&Selector, &Segments) -> bool,
}

impl Phraser<'_> {
    /// Rows that between them pick all that is `left`. Fails with a segment that no row can pick alone.
    pub fn phrase(&self, mut left: Segments) -> Result<Vec<Phrase>, WaySegment> {
        let mut phrases = Vec::new();
        let mut keep = |phrase: Phrase, left: &mut Segments| {
            if phrase.picks.iter().filter(|segment| left.remove(segment)).count() > 0 {
                phrases.push(phrase);
            }
        };
        let mut whole_roads = Vec::from_iter(BTreeSet::from_iter(left.iter().flat_map(|&at| titles(self.profile(at)))));
        whole_roads.sort_by_key(Vec::len);
        for phrase in whole_roads.iter().filter_map(|title| self.whole(title)) {
            keep(phrase, &mut left);
        }
        let by_title = |at: WaySegment| {
            let road = self.profile(at);
            titles(road).into_iter().next().unwrap_or_else(|| vec![(Column::Highway, road.class.to_owned())])
        };
        for (title, segments) in grouped(&left, by_title) {
            for phrase in self.stretches(&title, &segments, HALVINGS_BY_NAME) {
                keep(phrase, &mut left);
            }
        }
        for (title, segments) in grouped(&left, |at| vec![(Column::Way, at.way.to_string())]) {
            for phrase in self.whole(&title).map_or_else(|| self.stretches(&title, &segments, u32::MAX), |it| vec![it])
            {
                keep(phrase, &mut left);
            }
        }
        left.first().copied().map_or(Ok(phrases), Err)
    }

    fn profile(&self, segment: WaySegment) -> &Profile<'_> {
        super::profile(self.streets.profiles, segment)
    }

    fn segments_of(&self, selector: &RoadSelector) -> Segments {
        let lines = self.streets.profiles.lines;
        let ways = self.streets.picked_by(selector).into_iter();
        ways.flat_map(|way| lines.segments(way).map(move |(nodes, _)| WaySegment::new(way, nodes))).collect()
    }

    fn whole(&self, title: &Cells) -> Option<Phrase> {
        let selector = Selector { road: road_selector(title), ..Selector::default() };
        let picks = self.segments_of(&selector.road);
        let fits = picks.is_subset(self.allowed) && (self.is_obeyed)(&selector, &picks);
        fits.then(|| Phrase { cells: title.clone(), picks })
    }

    /// For as many of the segments as stretches of this road can pick.
    fn stretches(&self, title: &Cells, segments: &Segments, halvings: u32) -> Vec<Phrase> {
        let selector = road_selector(title);
        let Some(road) = Road::new(self.streets, &selector) else { return Vec::new() };
        let (mut phrases, mut picked) = (Vec::new(), Segments::new());
        let chains = chains(segments);
        let mut wanted: Vec<_> = chains.iter().map(|(segments, nodes)| (Chain { segments, nodes }, halvings)).collect();
        while let Some((chain, halvings)) = wanted.pop() {
            // One stretch picks both carriageways.
            if chain.segments.iter().all(|at| picked.contains(at)) {
                continue;
            }
            if let Some(phrase) = self.stretch(&road, title, chain) {
                picked.extend(&phrase.picks);
                phrases.push(phrase);
            } else if halvings > 0 && chain.segments.len() > 1 {
                wanted.extend(self.halves(chain).map(|half| (half, halvings - 1)));
            }
        }
        phrases
    }

    fn stretch(&self, road: &Road, title: &Cells, chain: Chain) -> Option<Phrase> {
        let [starts, finishes] = [0, chain.segments.len()].map(|index| self.ends_at(road, chain.nodes[index]));
        let mut pairs = starts.iter().flat_map(|start| finishes.iter().map(move |finish| (start, finish)));
        pairs.find_map(|((from, from_cell), (to, to_cell))| {
            let ends = [from.min(to).clone(), from.max(to).clone()];
            let found = find(road, &ends).ok().filter(|found| found.doubt.is_none())?;
            let steps = found.segments.iter().flat_map(|&[a, b]| self.streets.steps_from(a).filter(move |s| s.to == b));
            let own = steps.filter(|step| road.includes(step.way));
            let picks: Segments = own.map(|step| WaySegment::new(step.way, [step.from, step.to])).collect();
            let fits = picks.is_subset(self.allowed) && chain.segments.iter().all(|at| picks.contains(at));
            let ends = [(Column::From, from_cell.clone()), (Column::To, to_cell.clone())];
            fits.then(|| Phrase { cells: [&title[..], &ends].concat(), picks })
        })
    }

    /// The roads that cross here, and then the point itself.
    fn ends_at(&self, road: &Road, node: SourceNode) -> Vec<(End, String)> {
        let crossing = self.streets.steps_from(node).filter(|step| !road.includes(step.way));
        let names = crossing.map(|step| self.streets.profiles.of(step.way)).filter(|other| other.is_road);
        let names: BTreeSet<_> = names.filter_map(|other| titles(other).into_iter().next()?.pop()).collect();
        let names = names.into_iter().map(|(_, name)| name);
        let at = road.position(node);
        let point = (End::Point(at), format!("{:.7} {:.7}", at.lon(), at.lat()));
        names.map(|name| (End::crossing(&name), name)).chain([point]).collect()
    }

    /// Cut at the junction that is nearest to the middle, if the middle half has one.
    fn halves<'c>(&self, Chain { segments, nodes }: Chain<'c>) -> [Chain<'c>; 2] {
        let middle = segments.len() / 2;
        let inner = (middle / 2).max(1)..=(middle + middle / 2).min(segments.len() - 1);
        let junctions = inner.filter(|&index| self.streets.steps_from(nodes[index]).count() > 2);
        let cut = junctions.min_by_key(|index| index.abs_diff(middle)).unwrap_or(middle);
        [
            Chain { segments: &segments[cut..], nodes: &nodes[cut..] },
            Chain { segments: &segments[..cut], nodes: &nodes[..=cut] },
        ]
    }
}

/// What a road may be called, from the plainest.
fn titles(road: &Profile) -> Vec<Cells> {
    let numbers: Vec<_> = road.traits.numbers().map(|number| (Column::Ref, number.to_owned())).collect();
    let name = road.traits.name.iter().filter(|name| !fold(name).is_empty()).map(|name| (Column::Name, name.clone()));
    let both = numbers.iter().flat_map(|number| name.clone().map(|name| vec![number.clone(), name]));
    let titles = numbers.iter().cloned().chain(name.clone()).map(|cell| vec![cell]).chain(both);
    // A path is picked only by a row that names its class.
    let class = (!road.is_road).then(|| (Column::Highway, road.class.to_owned()));
    titles.map(|title| class.iter().cloned().chain(title).collect()).collect()
}

fn road_selector(title: &Cells) -> RoadSelector {
    let cell = |wanted| title.iter().find(|(column, _)| *column == wanted).map(|(_, text)| text.as_str());
    RoadSelector {
        way: cell(Column::Way).and_then(|id| id.parse().ok()),
        numbers: Vec::from_iter(cell(Column::Ref).map(number_key)),
        name: cell(Column::Name).map(fold),
        class: cell(Column::Highway).map(str::to_owned),
    }
}

fn grouped(segments: &Segments, title: impl Fn(WaySegment) -> Cells) -> BTreeMap<Cells, Segments> {
    let mut groups = BTreeMap::<_, Segments>::new();
    for &segment in segments {
        groups.entry(title(segment)).or_default().insert(segment);
    }
    groups
}

/// The runs of segments between forks and ends, and then the rings. The longest comes last.
fn chains(segments: &Segments) -> Vec<(Vec<WaySegment>, Vec<SourceNode>)> {
    let mut at_node = BTreeMap::<_, Vec<_>>::new();
    for &segment in segments {
        for node in segment.nodes {
            at_node.entry(node).or_default().push(segment);
        }
    }
    let (ends, inner): (Vec<_>, Vec<_>) = at_node.iter().partition(|(_, around)| around.len() != 2);
    let (mut unused, mut chains) = (segments.clone(), Vec::new());
    for (&start, around) in ends.into_iter().chain(inner) {
        for &first in around {
            let (mut chain, mut nodes, mut next) = (Vec::new(), vec![start], Some(first));
            while let Some(segment) = next.filter(|segment| unused.remove(segment)) {
                let node = segment.nodes[usize::from(Some(&segment.nodes[0]) == nodes.last())];
                chain.push(segment);
                nodes.push(node);
                next = match at_node[&node][..] {
                    [one, other] => Some(if one == segment { other } else { one }),
                    _ => None,
                };
            }
            chains.extend((!chain.is_empty()).then_some((chain, nodes)));
        }
    }
    chains.sort_by_key(|(chain, _)| chain.len());
    chains
}
