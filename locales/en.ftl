# Everything that drivers and directors read, in British English and in Fluent's syntax (projectfluent.org).
# A translation may use the values that the English message uses. Every message also has $km and $t, the short names
# of the units for long distances and for weights.

## Numbers, units and dates

language = en
decimal-mark = .
thousands-mark = ,
unit-km = km
unit-miles = mi
unit-tonnes = t
unit-tons = tons
metres = { $number } m
kilometres = { $number } km
feet = { $number } ft
miles = { $number } mi
# For a voice. Metres and feet come in tens, and the others with one decimal.
spoken-metres = { $number } metres
spoken-kilometres = { $number } kilometres
spoken-feet = { $number } feet
spoken-miles = { $number } miles
in-long-units = { $number } { $km }
in-weight-units = { $number } { $t }
percent = { $number }%
percent-tiny = under 0.1%
date = { $year }-{ $month }-{ $day }
day = { $day }
ordinal = { $n ->
    [1] 1st
    [2] 2nd
    [3] 3rd
   *[other] { $n }th
}

## Methods and priorities

# The name is the config's.
method = { $name }
verb = { $work ->
    [salt] salt
    [grit] grit
    [sand] sand
    [plough] plough
   *[treat] treat
}
material = { $work ->
    [salt] salt
    [grit] grit
    [sand] sand
   *[other] { $name }
}
priority-named = Priority { $name }
duty = priority { $priority } by { $method }
duty-without-method = priority { $priority }

## Roads

road-numbered = road { $number }
road-named = { $name }
road-unnamed = an unnamed road
road-of-class = unnamed { $class }
road-and-others = { $road } and others
road-near = { $roads } near { $village }

## Manoeuvres

left = left
right = right
sharp = sharp { $side }
straight-ahead = straight ahead
back = back
compass = { $point ->
    [north] north
    [north-east] north-east
    [east] east
    [south-east] south-east
    [south] south
    [south-west] south-west
    [west] west
   *[north-west] north-west
}
# The form is stay on the same road, onto for another, bare where only the signs name it, and heading where nothing does.
leave-depot = { $form ->
    [onto] leave { $depot } heading { $heading } on { $road }
   *[other] leave { $depot } heading { $heading }
}
continue = { $form ->
    [stay] continue on { $road }
    [onto] continue onto { $road }
   *[other] continue
}
keep = { $form ->
    [stay] keep { $side } to stay on { $road }
    [onto] keep { $side } onto { $road }
    [heading] keep { $side } heading { $heading }
   *[bare] keep { $side }
}
turn = { $form ->
    [stay] turn { $side } to stay on { $road }
    [onto] turn { $side } onto { $road }
    [heading] turn { $side } heading { $heading }
   *[bare] turn { $side }
}
exit = { $form ->
    [stay] take the exit to the { $side } to stay on { $road }
    [onto] take the exit to the { $side } onto { $road }
    [heading] take the exit to the { $side } heading { $heading }
   *[bare] take the exit to the { $side }
}
numbered-exit = { $form ->
    [stay] take exit { $number } to the { $side } to stay on { $road }
    [onto] take exit { $number } to the { $side } onto { $road }
    [heading] take exit { $number } to the { $side } heading { $heading }
   *[bare] take exit { $number } to the { $side }
}
turn-round = { $form ->
    [stay] turn round on { $road }
    [onto] turn round onto { $road }
   *[other] turn round
}
cross-median = { $form ->
    [stay] turn round through the median on { $road }
    [onto] turn round through the median onto { $road }
   *[other] turn round through the median
}
enter-roundabout = enter the roundabout
circle-roundabout = go all round the roundabout
leave-roundabout = { $form ->
    [stay] leave the roundabout heading { $heading } on { $road }
    [onto] leave the roundabout heading { $heading } on { $road }
   *[other] leave the roundabout heading { $heading }
}
mini-roundabout = { $form ->
    [stay] at the mini-roundabout go { $direction } onto { $road }
    [onto] at the mini-roundabout go { $direction } onto { $road }
   *[other] at the mini-roundabout go { $direction }
}
roundabout = { $form ->
    [stay] at the roundabout go { $direction } ({ $exit } exit) onto { $road }
    [onto] at the roundabout go { $direction } ({ $exit } exit) onto { $road }
   *[other] at the roundabout go { $direction } ({ $exit } exit)
}
towards = { $way } towards { $places }
way-then = { $first }, then { $last }
# In the middle of a small junction, where there is no time for a name.
brief-keep = keep { $side }
brief-turn-round = turn round
brief-leave-roundabout = leave the roundabout
brief-roundabout = { $direction } at the roundabout

## Where a manoeuvre is

at-barrier = { $way } at the barrier
at-mini-roundabout = { $way } at the mini-roundabout
at-junction-with = { $way } at the junction with { $road }
at-start-of = { $way } at the start of { $road }
at-end = { $way } at the end
at-turning-place = { $way } at the turning place
at-junction = { $way } at the junction
at-end-of-stretch = { $way } where your stretch ends
cue-road-ends = where the road ends
cue-at = at { $road }
cue-after = after { $road }
cue-junction = { $ordinal } junction
cue-junction-after = { $ordinal } junction after { $road }

## The work

instruction = { $way }, { $work }
drive = drive for { $length }
work = { $verb } for { $length }
work-lane = { $verb } { $lane } for { $length }
work-junction = { $verb } the junction, then { $work }
work-to = { $work } to { $village }
kerb-lane = the kerb lane
outer-lane = the { $ordinal } lane from the kerb
load = { $again ->
    [yes] reload at { $depot }
   *[no] load at { $depot }
}
load-material = { $again ->
    [yes] reload { $material } at { $depot }
   *[no] load { $material } at { $depot }
}
load-weight = { $again ->
    [yes] reload { $weight } of { $material } at { $depot }
   *[no] load { $weight } of { $material } at { $depot }
}
finish = finish at { $depot }
then-again = the cycle starts again at once, at line 1
then-done = the round is done
then-next-shift = the next shift goes on at once
convoy = Convoy: { $leader } leads, in the lane furthest from the kerb. Behind it, each a lane nearer to the kerb: { $followers }.

## Sheets, cards and GPX

plan-of = Plan { $id } of { $date }
cycle = { $trips ->
    [one] { $trips } trip in { $time } h, { $length } in all
   *[other] { $trips } trips in { $time } h, { $length } in all
}
sheet-invalid = Imported, and not valid: { $rules }
sheet-shift = Shift { $shift }
sheet-trip = Trip { $trip } of { $trips }
sheet-trip-totals = { $length }, { $verb } { $treated }
sheet-lines = Lines { $first } to { $last } of { $all }
key-deadhead = drive only
key-priority = priority
key-times = Times run from the start of the shift.
north-letter = N
map-label = Map of the route
inset-label = The way through the junction
cards-title = { $name }: route cards
card-more-notes = More loads and notes on the sheet: { $count }
card-more-roads = Shorter roads that only the sheet lists: { $count }
gpx-start = { $number } start { $verb }
gpx-stop = { $number } stop

## The cab

cab-choose = Choose your truck
cab-kept = Saved on this phone. It works without signal.
cab-not-kept = Not saved on this phone yet.
cab-new-plan = There is a new plan. Tap to open it.
cab-no-position = No position. Step through with the arrows.
cab-ahead = in { $length }, { $way }
cab-off-route = You have left the route. Follow the red line back.
cab-to-route = Follow the red line to the route.
cab-on-route = You are back on the route.
cab-skipped = Skipped: { $length }
cab-skipped-title = Skipped. Tap a road to go back to it.
cab-carry-on = Carry on from here
cab-sound = Tap to switch the voice on
cab-again = Start again
cab-back = Previous instruction
cab-forward = Next instruction
cab-night = Day or night
cab-menu = Menu
cab-drive = To the map
cab-start-at = Start at a line
cab-other-truck = Choose another truck
cab-save-log = Save the log of my drives
cab-clear-log = Delete the log
cab-clear-log-sure = Delete the log of all drives from this phone?
cab-log-full = The log is full. Save it and delete it in the menu.

## Why a road is unserved, and what helps

reason-too-small = too weak, low or narrow for the vehicle
reason-cut-off = cut off from every depot
reason-no-way-back = one-way with no way back to a depot
reason-no-material = no depot that reaches it stocks its material
reason-tied-depot = the depot that it is tied to cannot serve it
reason-no-vehicle = no available truck has its method
reason-no-convoy = the fleet cannot form a convoy to treat its lanes abreast
reason-tied-vehicle = the vehicle that it is tied to cannot treat it
reason-too-far-for-shift = too far from a depot for a shift
reason-too-far-for-priority = too far from a depot for its priority
reason-too-long-for-load = too long or too far for one load
reason-too-many-passes = the drive there and back exceeds max_passes
reason-fleet-used-up = the fleet is used up
reason-no-route = on none of the imported routes
remedy-too-small = Add a smaller truck to the fleet, or check the limit in the map.
remedy-cut-off = Use a wider extract, or allow the class of the road that leads there.
remedy-no-way-back = Use a wider extract, or check the one-way tags.
remedy-no-material = Stock the material at a nearer depot, or change the method.
remedy-tied-depot = Tie it to another depot, or to none.
remedy-no-convoy = Add trucks with its method at one depot, or lower abreast in the roads table.
remedy-no-vehicle = Give a truck that method in the fleet table.
remedy-tied-vehicle = Tie it to another vehicle, or to none.
remedy-too-far-for-shift = Add a nearer depot, or lengthen the shift.
remedy-too-far-for-priority = Add a nearer depot, or lower the priority.
remedy-too-long-for-load = Raise the method's capacity, or add a nearer depot.
remedy-too-many-passes = Raise max_passes.
remedy-fleet-used-up = Add trucks, or allow the depots more of them.
remedy-no-route = Draw it into a route, or plan on this folder to have it added.

## Closures

closed-private = private or closed to motor vehicles
closed-winter = closed for the winter
closed-by-table = in the table of closures
order = { $length } of { $roads }: { $terms }
order-closes = closed { $until }
order-limits = limited to { $limits } { $until }
order-with-reason = { $terms } ({ $reason })
until-day = until { $day }
until-further-notice = until further notice
limit-weight = { $limit }
limit-height = { $limit } high
limit-width = { $limit } wide
hindrance-every-truck = too weak, low or narrow for every truck
hindrance-some-trucks = too weak, low or narrow for some trucks
hindrance-barrier = blocked by a barrier
hindrance-restricted = restricted

## What has changed

change = { $length } of { $road } { $what }
change-both = { $first }, and { $second }
change-open = is open again
change-hindered = is now { $why }
change-duty = went from { $was } to { $is }
change-maintained = is now maintained, at { $duty }
change-unmaintained = is no longer maintained
change-gone = is no longer maintained, or no longer in the map
change-tied = is now tied to { $to }
change-untied = is no longer tied
change-two-way = is now two-way
change-one-way = is now one-way
change-reversed = is now one-way in the other direction
change-details = has other speeds, passes or turns
convoy-stops = The convoy { $convoy } no longer works.
convoy-goes-on = The convoy { $convoy } goes on { $how }.
convoy-as = as { $convoy }
convoy-alone = with { $vehicle } alone
why-absent = It is not available, or not needed
why-rules = The rules, the depots or the kinds of truck have changed
why-helps = It helps out for { $vehicles }
why-exchanged = It has exchanged roads with { $vehicles }
why-nearby = A change nearby has altered its route
why-neighbours = It has exchanged roads with its neighbours

## Titles and headers

plan-title = Winter maintenance plan
imported-title = Today's winter routes
all = All
road = Road
roads = Roads
maintained-roads = Maintained roads
priority = Priority
method-title = Method
vehicle = Vehicle
vehicles = Vehicles
trucks = Trucks
depot = Depot
depots = Depots
from = From
to = To
why = Why
hours = Hours
cost = Cost
length-title = Length
length = Length { $km }
all-length = All { $km }
method-length = { $method } { $km }
treated-length = Treated { $km }
deadhead-length = Deadhead { $km }
unserved-length = Unserved { $km }
material-weight = Material { $t }
material-for-a-round = Material for one round
loaded-at = Loaded at
u-turns = U-turns
turns-across = Turns across traffic
borders = Borders
side-roads-passed = Side roads passed

## The book

book-longest-wait = Longest wait, hours
book-deadline = Done within, hours
book-position = Longitude and latitude
book-stocks = Stocks for
book-convoy = Convoy
book-trips = Trips
book-sections = Sections by route
book-not-maintained = Roads not maintained
book-no-priority = it has no priority
book-end-of-road = end of the road
book-place-in = { $place }, { $village }
book-map = The roads of depot { $depot }

## The report

report-subtitle = { $vehicles ->
    [one] { $subject }: { $vehicles } vehicle for { $length } of road
   *[other] { $subject }: { $vehicles } vehicles for { $length } of road
}
map-of = map of { $date }
made-with-effort = Made by plowplan { $version } with seed { $seed } and { $effort } effort, from
made-in-time = Made by plowplan { $version } with seed { $seed } and a limit of { $seconds } s, from
map-credit = Map data { $credit }.
map = Map
at-a-glance = At a glance
attention = Attention
today = Today
changes = Changes
fleet = Fleet
timeline = Timeline
some-and-more = { $some } and { $count } more
and-more = And { $count } more.
rest-in = The rest are in { $file }.
rest-by = { $command } lists the rest.
colour-by = Colour by
by-vehicle = vehicle
by-priority = priority
by-method = method
by-change = change
map-keys = Map. Arrow keys pan, plus and minus zoom.
map-help = Drag to pan. Double-click, or hold Ctrl and scroll, to zoom. Click a road to choose its vehicle.
zoom-in = Zoom in
zoom-out = Zoom out
zoom-all = Show everything
drivers-sheet = Driver's sheet
sheet-link = sheet
treating = treating
deadhead = deadhead
loading = loading
shift-left = left of the shift
changed-hands = changed hands
unserved = unserved
unserved-because = Unserved: { $reason }
of-which-treated = { $length } treated
tile-trucks = { $count ->
    [one] truck
   *[other] trucks
}
tile-trucks-proven = { $count ->
    [one] truck, proven the fewest for the roads served
   *[other] trucks, proven the fewest for the roads served
}
tile-trucks-bound = { $count ->
    [one] truck; these roads need at least { $bound }
   *[other] trucks; these roads need at least { $bound }
}
tile-work = of work, all routes together
tile-work-bound = of work, all routes together; these roads need at least { $bound }
tile-material = of material for one round
tile-material-cost = is what that material costs
tile-fleet-cost = is what the trucks cost for the season
tile-share = { $share } of the roads
tile-done = until priority { $priority } is done
tile-treated = treated, every pass counted
tile-deadhead = of the driving is deadhead
tile-complaints = side roads passed while they wait
tile-vehicles = vehicles
tile-driven-now = driven, now { $length }
tile-treated-now = treated, now { $length }
tile-kept = stays with its vehicle
done-means = A priority is done when each of its served roads has been treated once, counted from the start.
proof-fleet = No plan can serve the same roads with fewer vehicles.
proof-time = The time is the least possible for these trucks and trips, with each road treated in one go, apart from what is spent on avoiding borders, complaints, U-turns and residential streets.
proof-driving = The time is the least possible for as many vehicles, to the second, apart from turns and loading, and with each road between two junctions left to one vehicle.
beside-today = Beside today's routes
this-plan = This plan
before = Before
now = Now
change-title = Change
score-fleet-cost = Cost of the fleet
score-wait-factor = Wait factor
score-material = Material a round, { $t }
score-material-cost = Cost of material
score-broken-rules = Broken rules
score-longest-wait = Longest wait at priority { $priority }, hours
needs-attention = Needs attention
all-well = Nothing. Every maintained road is treated in time, and every row matches a road.
nothing-maintained = No road is maintained. Give some a priority in the roads table.
waits-stretched = With this fleet, roads wait up to { $factor } times as long as their priority allows.
imported-faults = { $count ->
    [one] The imported routes have { $count } fault
   *[other] The imported routes have { $count } faults
}
left-unserved = { $length } of maintained road left unserved
depot-lacks = { $count ->
    [one] Depot { $depot } lacks { $count } vehicle for { $method }.
   *[other] Depot { $depot } lacks { $count } vehicles for { $method }.
}
show-on-map = show on the map
changes-to-today = Changes to today's routes
since-last-plan = Since the last plan
no-input-changed = No input has changed.
changed-inputs = Changed inputs:
routes-unchanged = Every route is as it was.
roads-changed = { $length } of road changed in the map or the tables
roads-moved = { $length } of road changed hands
new-sheets = { $count ->
    [one] { $count } new sheet to hand out:
   *[other] { $count } new sheets to hand out:
}
new-vehicles = New vehicles:
vehicles-gone = No longer needed:
not-treated = not treated
closures-on = Closures on { $day }
beside-approved = Beside the approved plan
departures = { $count ->
    [0] Every driver has the route of plan { $id } of { $date }.
    [one] { $count } vehicle will not drive as in plan { $id } of { $date }.
   *[other] { $count } vehicles will not drive as in plan { $id } of { $date }.
}
back-on-approved = Back on the approved route.
hand-out = Hand out
hand-out-nothing = Nothing
hand-out-new = A new sheet
hand-out-same = The same sheet as last time
hand-out-approved = The approved sheet
lower-bound = Lower bound
in-use = In use
available = Available
any-number = any
counts-for-each = A truck counts for each of its methods.
fleet-explained = No plan that keeps the rules and serves these roads has fewer vehicles than the lower bound, the dark part of each bar. The best possible fleet may be larger than the bound. Distances, hours and turns are for one cycle of every vehicle. A border is a place where two vehicles' roads of one method meet. A side road is passed when its own truck drives by and treats it only later. The data files call that a complaint, though nobody has made one.
round-means = A round makes every pass once. The load of each trip is in
wait-allowed = Longest wait allowed
done-in = To be done in
of-which-unserved = Of which unserved
shift-hours = Shift h
tightest-wait = Tightest wait h
fullest-load = Fullest load

## QGIS

project-title = { $kind ->
    [plan] Winter maintenance plan
   *[other] Winter maintenance { $kind }
}
drag-base-map = For a base map, drag { $file } here
layer-routes = Routes
layer-steps = Steps
layer-priorities = Roads by priority
layer-methods = Roads by method
layer-streets = All roads, by priority
layer-unserved = Unserved roads
layer-closed = Closed roads
layer-doubts = Doubts in your layers
layer-changes = Changes since the last plan
layer-changed-roads = Roads changed in the map or the tables
layer-complaints = Side roads passed while they wait
layer-ranking = Ranking
layer-warnings = Warnings
layer-segments = Drivable segments
layer-edges = Planar graph: edges
layer-vertices = Planar graph: crossings and separators
layer-bags = Bags of the tree decomposition
legend-vehicle = { $vehicle } ({ $depot }, { $method })
legend-later-vehicles = Vehicles added later
legend-later-priorities = Priorities added later
legend-later-methods = Methods added later
legend-not-maintained = Not maintained
legend-moved = Another vehicle
legend-added = Newly treated
legend-dropped = No longer treated
legend-forward = Forward
legend-backward = Backward
legend-gap = Gap in a maintained road
legend-closed = Closed road left out
legend-overruled = Row overruled
legend-other-warning = Other warning
legend-top-separator = Top separator
legend-second-separators = Second separators
legend-third-separators = Third separators
legend-crossing = Bridge or tunnel
legend-other-vertex = Other vertex
doubt-unmatched = lies on no road
doubt-near-miss = just misses another line
doubt-cut-off = does not join the rest
doubt-not-treated = on a route that cannot treat it
doubt-covered-twice = on several routes
# The captions of the fields that map tips show. The values are metric and English, as in the files.
field-ref = Road number
field-name = Name
field-road = Road
field-priority = Priority
field-priority-source = Priority set by
field-method = Method
field-method-source = Method set by
field-vehicle = Vehicle
field-depot = Depot
field-trip = Trip
field-action = Action
field-reason = Reason
field-treated-at = Treated at
field-length-km = Length (km)
field-treated-km = Treated (km)
field-deadhead-km = Deadhead (km)
field-cycle-hours = Cycle (hours)
field-start-minutes = Start (minutes)
field-longest-wait-hours = Longest wait (hours)

## The review of a storm

review-title = Review of a storm
review-subtitle = What was done on { $day }, from { $from } to { $until } ({ $zone })
review-made = Made by plowplan { $version } from { $logs }.
review-map-help = Click a road to see when it was passed, and by whom. Zoom in to see its two directions apart.
status-treated = Treated
status-driven = Driven
status-unsure = Unsure
status-missed = Missed
statuses-mean = Each direction counts. Driven means passed, with no word that the spreader or the plough was on. Unsure means that the fixes allow another way as well. Missed means that no log shows it. A road is late if it waited longer than its priority allows, from the start or between two passes.
late = Late
until = Until
heading = Heading { $heading }
no-road = No road.
longest-wait = Longest wait h
tile-all-driving = by all trucks together
driven-length = Driven { $km }
unsure-length = Unsure { $km }
missed-length = Missed { $km }
late-length = Late { $km }
driving-length = Driving { $km }
worked-length = Working { $km }
off-map-length = Off the map { $km }
fixes = Fixes
fixes-on-roads = On roads
beside-the-plan = Beside the plan
has-no-log = no log
done-length = Done { $km }
done-by-others-length = Done by others { $km }
not-done-length = Not shown done { $km }
off-route-length = Off its route { $km }
planned-time = Cycle as planned h
measured-time = At the measured speeds h
would-overrun = the shift would be too long
would-be-late = roads would be late
hour-by-hour = Hour by hour
first-reached-length = First reached { $km }
reached-so-far = Reached so far
speeds = Speeds
road-class = Class of road
treating-speed = Treating { $km }/h
deadhead-speed = Deadhead { $km }/h
evidence = (half of { $samples } samples: { $low } to { $high })
speeds-mean = A sample is half a kilometre or more of one truck's driving, without turns and long stops. To plan with these speeds, add this file to input.roads:
delay = Delay
config-seconds = In the config, s
measured-seconds = Measured, s
delay-left-turn = Left turn
delay-right-turn = Right turn
delay-u-turn = U-turn
delay-reload = Reload
layer-coverage = What was done
layer-late = Late roads, by priority
layer-hours = First reached, hour by hour
layer-traces = The trucks' own fixes
legend-other-direction = Covered by the other direction
legend-not-late = Not late, or not reached
legend-not-reached = Not reached
legend-hour = From { $time }
legend-truck = { $vehicle }
field-status = Status
field-history = Passed
field-first-at = First at
field-last-at = Last at
