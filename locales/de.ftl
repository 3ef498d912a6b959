# German. Model-written, and not checked by a native speaker.

## Numbers, units and dates

language = de
decimal-mark = ,
thousands-mark = .
unit-km = km
unit-miles = mi
unit-tonnes = t
unit-tons = sh tn
metres = { $number } m
kilometres = { $number } km
feet = { $number } ft
miles = { $number } mi
spoken-metres = { $number } Meter
spoken-kilometres = { $number } Kilometer
spoken-feet = { $number } Fuß
spoken-miles = { $number } Meilen
in-long-units = { $number } { $km }
in-weight-units = { $number } { $t }
percent = { $number } %
percent-tiny = unter 0,1 %
date = { $day }.{ $month }.{ $year }
day = { $day }
ordinal = { $n }.

## Methods and priorities

method = { $name ->
    [chemical] Salzstreuung
    [salt] Salzstreuung
    [inert] Splittstreuung
    [grit] Splittstreuung
    [sand] Sandstreuung
    [plow] Räumung
    [plough] Räumung
   *[other] { $name }
}
verb = { $work ->
    [salt] salzen
    [grit] streuen
    [sand] sanden
    [plough] räumen
   *[treat] behandeln
}
material = { $work ->
    [salt] Salz
    [grit] Splitt
    [sand] Sand
   *[other] { $name }
}
priority-named = Priorität { $name }
duty = Priorität { $priority }, { $method }
duty-without-method = Priorität { $priority }

## Roads

road-numbered = Straße { $number }
road-named = { $name }
road-unnamed = Straße ohne Namen
road-of-class = ohne Namen ({ $class })
road-and-others = { $road } und weitere
road-near = { $roads } bei { $village }

## Manoeuvres

left = links
right = rechts
sharp = scharf { $side }
straight-ahead = geradeaus
back = zurück
compass = { $point ->
    [north] Norden
    [north-east] Nordosten
    [east] Osten
    [south-east] Südosten
    [south] Süden
    [south-west] Südwesten
    [west] Westen
   *[north-west] Nordwesten
}
leave-depot = { $form ->
    [onto] { $depot } Richtung { $heading } auf { $road } verlassen
   *[other] { $depot } Richtung { $heading } verlassen
}
continue = { $form ->
    [stay] auf { $road } bleiben
    [onto] weiter auf { $road }
   *[other] weiterfahren
}
keep = { $form ->
    [stay] { $side } halten, weiter auf { $road }
    [onto] { $side } halten auf { $road }
    [heading] { $side } halten Richtung { $heading }
   *[bare] { $side } halten
}
turn = { $form ->
    [stay] { $side } abbiegen, weiter auf { $road }
    [onto] { $side } abbiegen auf { $road }
    [heading] { $side } abbiegen Richtung { $heading }
   *[bare] { $side } abbiegen
}
exit = { $form ->
    [stay] Ausfahrt { $side } auf { $road } nehmen
    [onto] Ausfahrt { $side } auf { $road } nehmen
    [heading] Ausfahrt { $side } Richtung { $heading } nehmen
   *[bare] Ausfahrt { $side } nehmen
}
numbered-exit = { $form ->
    [stay] Ausfahrt { $number } { $side } auf { $road } nehmen
    [onto] Ausfahrt { $number } { $side } auf { $road } nehmen
    [heading] Ausfahrt { $number } { $side } Richtung { $heading } nehmen
   *[bare] Ausfahrt { $number } { $side } nehmen
}
turn-round = { $form ->
    [stay] wenden auf { $road }
    [onto] wenden auf { $road }
   *[other] wenden
}
cross-median = { $form ->
    [stay] über den Mittelstreifen wenden auf { $road }
    [onto] über den Mittelstreifen wenden auf { $road }
   *[other] über den Mittelstreifen wenden
}
enter-roundabout = in den Kreisverkehr einfahren
circle-roundabout = den Kreisverkehr ganz umrunden
leave-roundabout = { $form ->
    [stay] den Kreisverkehr Richtung { $heading } auf { $road } verlassen
    [onto] den Kreisverkehr Richtung { $heading } auf { $road } verlassen
   *[other] den Kreisverkehr Richtung { $heading } verlassen
}
mini-roundabout = { $form ->
    [stay] am Minikreisel { $direction } auf { $road }
    [onto] am Minikreisel { $direction } auf { $road }
   *[other] am Minikreisel { $direction }
}
roundabout = { $form ->
    [stay] im Kreisverkehr { $direction } ({ $exit } Ausfahrt) auf { $road }
    [onto] im Kreisverkehr { $direction } ({ $exit } Ausfahrt) auf { $road }
   *[other] im Kreisverkehr { $direction } ({ $exit } Ausfahrt)
}
towards = { $way }, Richtung { $places }
way-then = { $first }, dann { $last }
brief-keep = { $side } halten
brief-turn-round = wenden
brief-leave-roundabout = den Kreisverkehr verlassen
brief-roundabout = im Kreisverkehr { $direction }

## Where a manoeuvre is

at-barrier = { $way } an der Schranke
at-mini-roundabout = { $way } am Minikreisel
at-junction-with = { $way } an der Kreuzung mit { $road }
at-start-of = { $way } am Beginn von { $road }
at-end = { $way } am Ende
at-turning-place = { $way } am Wendeplatz
at-junction = { $way } an der Kreuzung
at-end-of-stretch = { $way } am Ende Ihres Abschnitts
cue-road-ends = am Ende der Straße
cue-at = bei { $road }
cue-after = nach { $road }
cue-junction = { $ordinal } Kreuzung
cue-junction-after = { $ordinal } Kreuzung nach { $road }

## The work

instruction = { $way }, { $work }
drive = { $length } fahren
work = { $length } { $verb }
work-lane = { $lane } { $length } { $verb }
work-junction = die Kreuzung { $verb }, dann { $work }
work-to = { $work } bis { $village }
kerb-lane = den äußeren Fahrstreifen
outer-lane = den { $ordinal } Fahrstreifen vom Rand
load = { $again ->
    [yes] in { $depot } nachladen
   *[no] in { $depot } laden
}
load-material = { $again ->
    [yes] in { $depot } { $material } nachladen
   *[no] in { $depot } { $material } laden
}
load-weight = { $again ->
    [yes] in { $depot } { $weight } { $material } nachladen
   *[no] in { $depot } { $weight } { $material } laden
}
finish = Ende in { $depot }
then-again = der Umlauf beginnt sofort wieder bei Zeile 1
then-done = die Runde ist beendet
then-next-shift = die nächste Schicht fährt sofort weiter
convoy = Staffel: { $leader } fährt voraus, auf dem innersten Fahrstreifen. Dahinter, je einen Streifen weiter außen: { $followers }.

## Sheets, cards and GPX

plan-of = Plan { $id } vom { $date }
cycle = { $trips ->
    [one] { $trips } Fahrt in { $time } h, insgesamt { $length }
   *[other] { $trips } Fahrten in { $time } h, insgesamt { $length }
}
sheet-invalid = Importiert und nicht gültig: { $rules }
sheet-shift = Schicht { $shift }
sheet-trip = Fahrt { $trip } von { $trips }
sheet-trip-totals = { $length }, davon { $treated } { $verb }
sheet-lines = Zeilen { $first } bis { $last } von { $all }
key-deadhead = nur fahren
key-priority = Priorität
key-times = Die Zeiten zählen ab Schichtbeginn.
north-letter = N
map-label = Karte der Route
inset-label = Der Weg durch die Kreuzung
cards-title = { $name }: Routenkarten
card-more-notes = Weitere Ladungen und Hinweise im Fahrblatt: { $count }
card-more-roads = Kürzere Straßen, die nur im Fahrblatt stehen: { $count }
gpx-start = { $number } Beginn: { $verb }
gpx-stop = { $number } Ende

## The cab

cab-choose = Fahrzeug wählen
cab-kept = Auf diesem Telefon gespeichert. Funktioniert ohne Empfang.
cab-not-kept = Noch nicht auf diesem Telefon gespeichert.
cab-new-plan = Es gibt einen neuen Plan. Zum Öffnen tippen.
cab-no-position = Keine Position. Mit den Pfeilen weiterschalten.
cab-ahead = noch { $length }, dann { $way }
cab-off-route = Sie haben die Route verlassen. Folgen Sie der roten Linie zurück.
cab-to-route = Folgen Sie der roten Linie zur Route.
cab-on-route = Sie sind wieder auf der Route.
cab-skipped = Ausgelassen: { $length }
cab-skipped-title = Ausgelassen. Tippen Sie auf eine Straße, um dorthin zurückzukehren.
cab-carry-on = Von hier weiterfahren
cab-sound = Tippen, um die Ansage einzuschalten
cab-again = Neu beginnen
cab-back = Vorige Anweisung
cab-forward = Nächste Anweisung
cab-night = Tag oder Nacht
cab-menu = Menü
cab-drive = Zur Karte
cab-start-at = Bei einer Zeile beginnen
cab-other-truck = Anderes Fahrzeug wählen
cab-save-log = Fahrtprotokoll speichern
cab-clear-log = Protokoll löschen
cab-clear-log-sure = Das Protokoll aller Fahrten von diesem Telefon löschen?
cab-log-full = Das Protokoll ist voll. Im Menü speichern und löschen.

## Why a road is unserved, and what helps

reason-too-small = für das Fahrzeug zu schwach, niedrig oder schmal
reason-cut-off = von jedem Stützpunkt abgeschnitten
reason-no-way-back = Einbahnstraße ohne Rückweg zu einem Stützpunkt
reason-no-material = kein erreichbarer Stützpunkt lagert das Streugut
reason-tied-depot = der zugewiesene Stützpunkt kann sie nicht bedienen
reason-no-vehicle = kein verfügbares Fahrzeug beherrscht das Verfahren
reason-no-convoy = aus dem Fuhrpark lässt sich keine Staffel bilden
reason-tied-vehicle = das zugewiesene Fahrzeug kann sie nicht behandeln
reason-too-far-for-shift = für eine Schicht zu weit vom Stützpunkt
reason-too-far-for-priority = für ihre Priorität zu weit vom Stützpunkt
reason-too-long-for-load = für eine Ladung zu lang oder zu weit
reason-too-many-passes = Hin- und Rückfahrt überschreiten max_passes
reason-fleet-used-up = der Fuhrpark ist ausgeschöpft
reason-no-route = auf keiner der importierten Routen
remedy-too-small = Ein kleineres Fahrzeug ergänzen oder die Beschränkung in der Karte prüfen.
remedy-cut-off = Einen größeren Kartenausschnitt verwenden oder die Klasse der Zufahrt erlauben.
remedy-no-way-back = Einen größeren Kartenausschnitt verwenden oder die Einbahnstraßen prüfen.
remedy-no-material = Das Streugut näher lagern oder das Verfahren ändern.
remedy-tied-depot = Einen anderen Stützpunkt zuweisen, oder keinen.
remedy-no-convoy = An einem Stützpunkt Fahrzeuge mit dem Verfahren ergänzen oder abreast in der Straßentabelle senken.
remedy-no-vehicle = In der Fuhrparktabelle einem Fahrzeug das Verfahren geben.
remedy-tied-vehicle = Ein anderes Fahrzeug zuweisen, oder keines.
remedy-too-far-for-shift = Einen näheren Stützpunkt ergänzen oder die Schicht verlängern.
remedy-too-far-for-priority = Einen näheren Stützpunkt ergänzen oder die Priorität senken.
remedy-too-long-for-load = Die Kapazität des Verfahrens erhöhen oder einen näheren Stützpunkt ergänzen.
remedy-too-many-passes = max_passes erhöhen.
remedy-fleet-used-up = Fahrzeuge ergänzen oder den Stützpunkten mehr erlauben.
remedy-no-route = In eine Route einzeichnen oder auf diesem Ordner planen.

## Closures

closed-private = privat oder für Kraftfahrzeuge gesperrt
closed-winter = im Winter gesperrt
closed-by-table = in der Tabelle der Sperrungen
order = { $roads }, { $length }: { $terms }
order-closes = gesperrt { $until }
order-limits = beschränkt auf { $limits } { $until }
order-with-reason = { $terms } ({ $reason })
until-day = bis { $day }
until-further-notice = bis auf Weiteres
limit-weight = { $limit }
limit-height = { $limit } Höhe
limit-width = { $limit } Breite
hindrance-every-truck = für jedes Fahrzeug zu schwach, niedrig oder schmal
hindrance-some-trucks = für manche Fahrzeuge zu schwach, niedrig oder schmal
hindrance-barrier = durch eine Sperre blockiert
hindrance-restricted = nur beschränkt befahrbar

## What has changed

change = { $road }, { $length }: { $what }
change-both = { $first }; { $second }
change-open = wieder offen
change-hindered = jetzt { $why }
change-duty = bisher { $was }, jetzt { $is }
change-maintained = wird jetzt betreut, { $duty }
change-unmaintained = wird nicht mehr betreut
change-gone = wird nicht mehr betreut oder fehlt in der Karte
change-tied = jetzt { $to } zugewiesen
change-untied = nicht mehr zugewiesen
change-two-way = jetzt in beiden Richtungen befahrbar
change-one-way = jetzt Einbahnstraße
change-reversed = jetzt Einbahnstraße in Gegenrichtung
change-details = andere Geschwindigkeiten, Durchgänge oder Abbiegeregeln
convoy-stops = Die Staffel { $convoy } fährt nicht mehr.
convoy-goes-on = Die Staffel { $convoy } fährt weiter { $how }.
convoy-as = als { $convoy }
convoy-alone = mit { $vehicle } allein
why-absent = Es ist nicht verfügbar oder wird nicht gebraucht
why-rules = Regeln, Stützpunkte oder Fahrzeugtypen haben sich geändert
why-helps = Es springt für { $vehicles } ein
why-exchanged = Es hat Straßen mit { $vehicles } getauscht
why-nearby = Eine Änderung in der Nähe hat seine Route verändert
why-neighbours = Es hat Straßen mit seinen Nachbarn getauscht

## Titles and headers

plan-title = Winterdienstplan
imported-title = Heutige Winterdienstrouten
all = Alle
road = Straße
roads = Straßen
maintained-roads = Betreute Straßen
priority = Priorität
method-title = Verfahren
vehicle = Fahrzeug
vehicles = Fahrzeuge
trucks = Fahrzeuge
depot = Stützpunkt
depots = Stützpunkte
from = Von
to = Bis
why = Grund
hours = Stunden
cost = Kosten
length-title = Länge
length = Länge { $km }
all-length = Gesamt { $km }
method-length = { $method } { $km }
treated-length = Behandelt { $km }
deadhead-length = Leerfahrt { $km }
unserved-length = Unbedient { $km }
material-weight = Streugut { $t }
material-for-a-round = Streugut für eine Runde
loaded-at = Geladen in
u-turns = Wenden
turns-across = Abbiegen über Gegenverkehr
borders = Grenzen
side-roads-passed = Passierte Seitenstraßen

## The book

book-longest-wait = Längste Umlaufzeit, Stunden
book-deadline = Fertig binnen, Stunden
book-position = Länge und Breite
book-stocks = Lager für
book-convoy = Staffel
book-trips = Fahrten
book-sections = Abschnitte nach Routen
book-not-maintained = Nicht betreute Straßen
book-no-priority = ohne Priorität
book-end-of-road = Straßenende
book-place-in = { $place }, { $village }
book-map = Die Straßen des Stützpunkts { $depot }

## The report

report-subtitle = { $vehicles ->
    [one] { $subject }: { $vehicles } Fahrzeug für { $length } Straße
   *[other] { $subject }: { $vehicles } Fahrzeuge für { $length } Straße
}
map-of = Karte vom { $date }
made-with-effort = Erstellt von plowplan { $version } (seed { $seed }, effort { $effort }) aus
made-in-time = Erstellt von plowplan { $version } (seed { $seed }, Limit { $seconds } s) aus
map-credit = Kartendaten { $credit }.
map = Karte
at-a-glance = Auf einen Blick
attention = Achtung
today = Heute
changes = Änderungen
fleet = Fuhrpark
timeline = Zeitablauf
some-and-more = { $some } und { $count } weitere
and-more = Und { $count } weitere.
rest-in = Der Rest steht in { $file }.
rest-by = Den Rest nennt { $command }.
colour-by = Färben nach
by-vehicle = Fahrzeug
by-priority = Priorität
by-method = Verfahren
by-change = Änderung
map-keys = Karte. Pfeiltasten verschieben, Plus und Minus zoomen.
map-help = Ziehen verschiebt. Doppelklick oder Strg und Mausrad zoomen. Ein Klick auf eine Straße wählt ihr Fahrzeug.
zoom-in = Vergrößern
zoom-out = Verkleinern
zoom-all = Alles zeigen
drivers-sheet = Fahrblatt
sheet-link = Fahrblatt
treating = Behandlung
deadhead = Leerfahrt
loading = Laden
shift-left = Rest der Schicht
changed-hands = anderes Fahrzeug
unserved = unbedient
unserved-because = Unbedient: { $reason }
of-which-treated = davon { $length } behandelt
tile-trucks = { $count ->
    [one] Fahrzeug
   *[other] Fahrzeuge
}
tile-trucks-proven = { $count ->
    [one] Fahrzeug, nachweislich das Minimum für die bedienten Straßen
   *[other] Fahrzeuge, nachweislich das Minimum für die bedienten Straßen
}
tile-trucks-bound = { $count ->
    [one] Fahrzeug; diese Straßen brauchen mindestens { $bound }
   *[other] Fahrzeuge; diese Straßen brauchen mindestens { $bound }
}
tile-work = Arbeit auf allen Routen
tile-work-bound = Arbeit auf allen Routen; diese Straßen brauchen mindestens { $bound }
tile-material = Streugut für eine Runde
tile-material-cost = kostet dieses Streugut
tile-fleet-cost = kosten die Fahrzeuge in der Saison
tile-share = { $share } der Straßen
tile-done = bis Priorität { $priority } fertig ist
tile-treated = behandelt, jeder Durchgang gezählt
tile-deadhead = der Strecke sind Leerfahrt
tile-complaints = Seitenstraßen passiert, die noch warten
tile-vehicles = Fahrzeuge
tile-driven-now = gefahren, jetzt { $length }
tile-treated-now = behandelt, jetzt { $length }
tile-kept = bleibt bei seinem Fahrzeug
done-means = Eine Priorität ist fertig, wenn jede ihrer bedienten Straßen seit Beginn einmal behandelt wurde.
proof-fleet = Kein Plan bedient dieselben Straßen mit weniger Fahrzeugen.
proof-time = Die Zeit ist für diese Fahrzeuge und Fahrten die kürzeste, wenn jede Straße in einem Zug behandelt wird, abgesehen vom Aufwand, Grenzen, passierte Seitenstraßen, Wenden und Wohnstraßen zu meiden.
proof-driving = Die Zeit ist für so viele Fahrzeuge auf die Sekunde die kürzeste, ohne Abbiegen und Laden, wenn jede Straße zwischen zwei Kreuzungen einem Fahrzeug gehört.
beside-today = Im Vergleich zu den heutigen Routen
this-plan = Dieser Plan
before = Vorher
now = Jetzt
change-title = Änderung
score-fleet-cost = Kosten des Fuhrparks
score-wait-factor = Wartefaktor
score-material = Streugut je Runde, { $t }
score-material-cost = Kosten des Streuguts
score-broken-rules = Verletzte Regeln
score-longest-wait = Längste Wartezeit bei Priorität { $priority }, Stunden
needs-attention = Zu beachten
all-well = Nichts. Jede betreute Straße wird rechtzeitig behandelt, und jede Zeile trifft eine Straße.
nothing-maintained = Keine Straße wird betreut. Vergeben Sie Prioritäten in der Straßentabelle.
waits-stretched = Mit diesem Fuhrpark warten Straßen bis zu { $factor }-mal so lange, wie ihre Priorität erlaubt.
imported-faults = Fehler in den importierten Routen: { $count }
left-unserved = { $length } betreute Straße bleiben unbedient
depot-lacks = Dem Stützpunkt { $depot } fehlen Fahrzeuge für { $method }: { $count }.
show-on-map = auf der Karte zeigen
changes-to-today = Änderungen an den heutigen Routen
since-last-plan = Seit dem letzten Plan
no-input-changed = Keine Eingabe hat sich geändert.
changed-inputs = Geänderte Eingaben:
routes-unchanged = Jede Route ist unverändert.
roads-changed = { $length } Straße in der Karte oder den Tabellen geändert
roads-moved = { $length } Straße haben das Fahrzeug gewechselt
new-sheets = Neue Fahrblätter zum Verteilen ({ $count }):
new-vehicles = Neue Fahrzeuge:
vehicles-gone = Nicht mehr nötig:
not-treated = nicht behandelt
closures-on = Sperrungen am { $day }
beside-approved = Im Vergleich zum genehmigten Plan
departures = { $count ->
    [0] Alle fahren wie im Plan { $id } vom { $date }.
   *[other] Fahrzeuge, die nicht wie im Plan { $id } vom { $date } fahren: { $count }.
}
back-on-approved = Wieder auf der genehmigten Route.
hand-out = Verteilen
hand-out-nothing = Nichts
hand-out-new = Ein neues Fahrblatt
hand-out-same = Dasselbe Fahrblatt wie zuletzt
hand-out-approved = Das genehmigte Fahrblatt
lower-bound = Untere Schranke
in-use = Im Einsatz
available = Verfügbar
any-number = beliebig
counts-for-each = Ein Fahrzeug zählt bei jedem seiner Verfahren.
fleet-explained = Kein Plan, der die Regeln einhält und diese Straßen bedient, hat weniger Fahrzeuge als die untere Schranke, der dunkle Teil des Balkens. Der bestmögliche Fuhrpark kann größer sein. Strecken, Stunden und Abbiegevorgänge gelten für einen Umlauf jedes Fahrzeugs. An einer Grenze treffen sich die Straßen zweier Fahrzeuge desselben Verfahrens. Eine Seitenstraße wird passiert, wenn ihr Fahrzeug vorbeifährt und sie erst später behandelt. Die Datendateien nennen das complaint, obwohl sich niemand beschwert hat.
round-means = Eine Runde macht jeden Durchgang einmal. Die Ladung jeder Fahrt steht in
wait-allowed = Längste erlaubte Wartezeit
done-in = Fertig binnen
of-which-unserved = Davon unbedient
shift-hours = Schicht h
tightest-wait = Knappste Wartezeit h
fullest-load = Größte Ladung

## QGIS

project-title = { $kind ->
    [plan] Winterdienstplan
   *[other] Winterdienst: { $kind }
}
drag-base-map = Für eine Hintergrundkarte { $file } hierher ziehen
layer-routes = Routen
layer-steps = Schritte
layer-priorities = Straßen nach Priorität
layer-methods = Straßen nach Verfahren
layer-streets = Alle Straßen nach Priorität
layer-unserved = Unbediente Straßen
layer-closed = Gesperrte Straßen
layer-doubts = Zweifel in Ihren Layern
layer-changes = Änderungen seit dem letzten Plan
layer-changed-roads = In Karte oder Tabellen geänderte Straßen
layer-complaints = Passierte Seitenstraßen, die warten
layer-ranking = Rangfolge
layer-warnings = Warnungen
layer-segments = Befahrbare Segmente
layer-edges = Planarer Graph: Kanten
layer-vertices = Planarer Graph: Kreuzungen und Separatoren
layer-bags = Taschen der Baumzerlegung
legend-vehicle = { $vehicle } ({ $depot }, { $method })
legend-later-vehicles = Später ergänzte Fahrzeuge
legend-later-priorities = Später ergänzte Prioritäten
legend-later-methods = Später ergänzte Verfahren
legend-not-maintained = Nicht betreut
legend-moved = Anderes Fahrzeug
legend-added = Neu behandelt
legend-dropped = Nicht mehr behandelt
legend-forward = Vorwärts
legend-backward = Rückwärts
legend-gap = Lücke in einer betreuten Straße
legend-closed = Gesperrte Straße ausgelassen
legend-overruled = Zeile überstimmt
legend-other-warning = Andere Warnung
legend-top-separator = Oberster Separator
legend-second-separators = Zweite Separatoren
legend-third-separators = Dritte Separatoren
legend-crossing = Brücke oder Tunnel
legend-other-vertex = Anderer Knoten
doubt-unmatched = liegt auf keiner Straße
doubt-near-miss = verfehlt knapp eine andere Linie
doubt-cut-off = schließt nicht an den Rest an
doubt-not-treated = auf einer Route, die sie nicht behandeln kann
doubt-covered-twice = auf mehreren Routen
field-ref = Straßennummer
field-name = Name
field-road = Straße
field-priority = Priorität
field-priority-source = Priorität gesetzt von
field-method = Verfahren
field-method-source = Verfahren gesetzt von
field-vehicle = Fahrzeug
field-depot = Stützpunkt
field-trip = Fahrt
field-action = Tätigkeit
field-reason = Grund
field-treated-at = Behandelt um
field-length-km = Länge (km)
field-treated-km = Behandelt (km)
field-deadhead-km = Leerfahrt (km)
field-cycle-hours = Umlauf (Stunden)
field-start-minutes = Beginn (Minuten)
field-longest-wait-hours = Längste Wartezeit (Stunden)

## The review of a storm

review-title = Auswertung eines Einsatzes
review-subtitle = Was am { $day } von { $from } bis { $until } geleistet wurde ({ $zone })
review-made = Erstellt von plowplan { $version } aus { $logs }.
review-map-help = Ein Klick auf eine Straße zeigt, wann und von wem sie befahren wurde. Vergrößert erscheinen beide Richtungen getrennt.
status-treated = Behandelt
status-driven = Befahren
status-unsure = Unsicher
status-missed = Ausgelassen
statuses-mean = Jede Richtung zählt. Befahren heißt passiert, ohne Nachweis, dass Streuer oder Pflug liefen. Unsicher heißt, dass die Positionen auch einen anderen Weg zulassen. Ausgelassen heißt, dass kein Protokoll die Fahrt zeigt. Verspätet ist eine Straße, die ab Beginn oder zwischen zwei Durchgängen länger wartete, als ihre Priorität erlaubt.
late = Verspätet
until = Bis
heading = Richtung { $heading }
no-road = Keine Straße.
longest-wait = Längste Wartezeit h
tile-all-driving = von allen Fahrzeugen gefahren
driven-length = Befahren { $km }
unsure-length = Unsicher { $km }
missed-length = Ausgelassen { $km }
late-length = Verspätet { $km }
driving-length = Fahrt { $km }
worked-length = Im Einsatz { $km }
off-map-length = Außerhalb der Karte { $km }
fixes = Positionen
fixes-on-roads = Auf Straßen
beside-the-plan = Im Vergleich zum Plan
has-no-log = kein Protokoll
done-length = Erledigt { $km }
done-by-others-length = Von anderen erledigt { $km }
not-done-length = Nicht belegt { $km }
off-route-length = Abseits der Route { $km }
planned-time = Umlauf laut Plan h
measured-time = Bei gemessenem Tempo h
would-overrun = die Schicht wäre zu lang
would-be-late = Straßen wären verspätet
hour-by-hour = Stunde für Stunde
first-reached-length = Erstmals erreicht { $km }
reached-so-far = Bisher erreicht
speeds = Geschwindigkeiten
road-class = Straßenklasse
treating-speed = Beim Behandeln { $km }/h
deadhead-speed = Bei Leerfahrt { $km }/h
evidence = (Hälfte von { $samples } Proben: { $low } bis { $high })
speeds-mean = Eine Probe ist mindestens ein halber Kilometer Fahrt eines Fahrzeugs, ohne Abbiegen und lange Halte. Um mit diesen Werten zu planen, diese Datei in input.roads eintragen:
delay = Verzögerung
config-seconds = Laut Konfiguration, s
measured-seconds = Gemessen, s
delay-left-turn = Linksabbiegen
delay-right-turn = Rechtsabbiegen
delay-u-turn = Wenden
delay-reload = Nachladen
layer-coverage = Was geleistet wurde
layer-late = Verspätete Straßen nach Priorität
layer-hours = Erstmals erreicht, nach Stunden
layer-traces = Die Positionen der Fahrzeuge
legend-other-direction = Durch die Gegenrichtung abgedeckt
legend-not-late = Pünktlich oder nicht erreicht
legend-not-reached = Nicht erreicht
legend-hour = Ab { $time }
legend-truck = { $vehicle }
field-status = Status
field-history = Befahren
field-first-at = Zuerst um
field-last-at = Zuletzt um
