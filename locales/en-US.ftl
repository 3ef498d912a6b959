# US English, where it differs from British. Model-written.

language = en-US
spoken-metres = { $number } meters
spoken-kilometres = { $number } kilometers
date = { $month }/{ $day }/{ $year }
verb = { $work ->
    [salt] salt
    [grit] grit
    [sand] sand
    [plough] plow
   *[treat] treat
}
compass = { $point ->
    [north] north
    [north-east] northeast
    [east] east
    [south-east] southeast
    [south] south
    [south-west] southwest
    [west] west
   *[north-west] northwest
}
turn-round = { $form ->
    [stay] turn around on { $road }
    [onto] turn around onto { $road }
   *[other] turn around
}
cross-median = { $form ->
    [stay] make a U-turn through the median on { $road }
    [onto] make a U-turn through the median onto { $road }
   *[other] make a U-turn through the median
}
circle-roundabout = go all the way around the roundabout
towards = { $way } toward { $places }
brief-turn-round = turn around
at-junction-with = { $way } at the intersection with { $road }
at-turning-place = { $way } at the turnaround
at-junction = { $way } at the intersection
cue-junction = { $ordinal } intersection
cue-junction-after = { $ordinal } intersection after { $road }
work-junction = { $verb } the intersection, then { $work }
kerb-lane = the curb lane
outer-lane = the { $ordinal } lane from the curb
convoy = Tandem: { $leader } leads, in the lane farthest from the curb. Behind it, each a lane closer to the curb: { $followers }.
inset-label = The way through the intersection
cab-carry-on = Continue from here
why-neighbours = It has exchanged roads with its neighbors
book-convoy = Tandem
colour-by = Color by
statuses-mean = Each direction counts. Driven means passed, with no word that the spreader or the plow was on. Unsure means that the fixes allow another way as well. Missed means that no log shows it. A road is late if it waited longer than its priority allows, from the start or between two passes.
speeds-mean = A sample is a third of a mile or more of one truck's driving, without turns and long stops. To plan with these speeds, add this file to input.roads:
