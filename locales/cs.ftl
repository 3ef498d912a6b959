# Czech. Model-written, and not checked by a native speaker. A road's name stays in the nominative, after a colon.

## Numbers, units and dates

language = cs
decimal-mark = ,
thousands-mark = {"\u00A0"}
unit-km = km
unit-miles = mi
unit-tonnes = t
unit-tons = sh tn
metres = { $number } m
kilometres = { $number } km
feet = { $number } ft
miles = { $number } mi
spoken-metres = { $number } metrů
spoken-kilometres = { $number } kilometru
spoken-feet = { $number } stop
spoken-miles = { $number } míle
in-long-units = { $number } { $km }
in-weight-units = { $number } { $t }
percent = { $number } %
percent-tiny = méně než 0,1 %
date = { $day }. { $month }. { $year }
day = { $day }
ordinal = { $n }.

## Methods and priorities

method = { $name ->
    [chemical] solení
    [salt] solení
    [inert] inertní posyp
    [grit] inertní posyp
    [sand] pískování
    [plow] pluhování
    [plough] pluhování
   *[other] { $name }
}
verb = { $work ->
    [salt] solte
    [grit] sypte
    [sand] pískujte
    [plough] pluhujte
   *[treat] ošetřujte
}
material = { $work ->
    [salt] sůl
    [grit] drť
    [sand] písek
   *[other] { $name }
}
priority-named = Pořadí { $name }
duty = pořadí { $priority }, { $method }
duty-without-method = pořadí { $priority }

## Roads

road-numbered = silnice { $number }
road-named = { $name }
road-unnamed = bezejmenná cesta
road-of-class = bez názvu ({ $class })
road-and-others = { $road } a další
road-near = { $roads }, poblíž: { $village }

## Manoeuvres

left = vlevo
right = vpravo
sharp = ostře { $side }
straight-ahead = rovně
back = zpět
compass = { $point ->
    [north] sever
    [north-east] severovýchod
    [east] východ
    [south-east] jihovýchod
    [south] jih
    [south-west] jihozápad
    [west] západ
   *[north-west] severozápad
}
leave-depot = { $form ->
    [onto] vyjeďte ze střediska { $depot } na { $heading }: { $road }
   *[other] vyjeďte ze střediska { $depot } na { $heading }
}
continue = { $form ->
    [stay] pokračujte: { $road }
    [onto] pokračujte: { $road }
   *[other] pokračujte
}
keep = { $form ->
    [stay] držte se { $side }, stále: { $road }
    [onto] držte se { $side }: { $road }
    [heading] držte se { $side } na { $heading }
   *[bare] držte se { $side }
}
turn = { $form ->
    [stay] odbočte { $side }, stále: { $road }
    [onto] odbočte { $side }: { $road }
    [heading] odbočte { $side } na { $heading }
   *[bare] odbočte { $side }
}
exit = { $form ->
    [stay] sjeďte { $side }: { $road }
    [onto] sjeďte { $side }: { $road }
    [heading] sjeďte { $side } na { $heading }
   *[bare] sjeďte { $side }
}
numbered-exit = { $form ->
    [stay] sjeďte { $side } sjezdem { $number }: { $road }
    [onto] sjeďte { $side } sjezdem { $number }: { $road }
    [heading] sjeďte { $side } sjezdem { $number } na { $heading }
   *[bare] sjeďte { $side } sjezdem { $number }
}
turn-round = { $form ->
    [stay] otočte se: { $road }
    [onto] otočte se: { $road }
   *[other] otočte se
}
cross-median = { $form ->
    [stay] otočte se přes střední pás: { $road }
    [onto] otočte se přes střední pás: { $road }
   *[other] otočte se přes střední pás
}
enter-roundabout = vjeďte na kruhový objezd
circle-roundabout = objeďte celý kruhový objezd
leave-roundabout = { $form ->
    [stay] vyjeďte z kruhového objezdu na { $heading }: { $road }
    [onto] vyjeďte z kruhového objezdu na { $heading }: { $road }
   *[other] vyjeďte z kruhového objezdu na { $heading }
}
mini-roundabout = { $form ->
    [stay] na malém kruhovém objezdu jeďte { $direction }: { $road }
    [onto] na malém kruhovém objezdu jeďte { $direction }: { $road }
   *[other] na malém kruhovém objezdu jeďte { $direction }
}
roundabout = { $form ->
    [stay] na kruhovém objezdu jeďte { $direction } ({ $exit } výjezd): { $road }
    [onto] na kruhovém objezdu jeďte { $direction } ({ $exit } výjezd): { $road }
   *[other] na kruhovém objezdu jeďte { $direction } ({ $exit } výjezd)
}
towards = { $way }, směr { $places }
way-then = { $first }, potom { $last }
brief-keep = držte se { $side }
brief-turn-round = otočte se
brief-leave-roundabout = vyjeďte z objezdu
brief-roundabout = na objezdu { $direction }

## Where a manoeuvre is

at-barrier = { $way } (u závory)
at-mini-roundabout = { $way } (na malém kruhovém objezdu)
at-junction-with = { $way } (na křižovatce: { $road })
at-start-of = { $way } (kde začíná { $road })
at-end = { $way } (na konci)
at-turning-place = { $way } (na obratišti)
at-junction = { $way } (na křižovatce)
at-end-of-stretch = { $way } (na konci vašeho úseku)
cue-road-ends = na konci silnice
cue-at = křižovatka: { $road }
cue-after = až minete: { $road }
cue-junction = { $ordinal } křižovatka
cue-junction-after = { $ordinal } křižovatka, až minete: { $road }

## The work

instruction = { $way }, { $work }
drive = jeďte { $length }
work = { $verb } { $length }
work-lane = { $verb } { $lane } { $length }
work-junction = { $verb } křižovatku, potom { $work }
work-to = { $work }, do obce { $village }
kerb-lane = krajní pruh
outer-lane = { $ordinal } pruh od kraje
load = { $again ->
    [yes] znovu naložte ve středisku { $depot }
   *[no] naložte ve středisku { $depot }
}
load-material = { $again ->
    [yes] znovu naložte { $material } ve středisku { $depot }
   *[no] naložte { $material } ve středisku { $depot }
}
load-weight = { $again ->
    [yes] znovu naložte { $material }, { $weight }, ve středisku { $depot }
   *[no] naložte { $material }, { $weight }, ve středisku { $depot }
}
finish = konec ve středisku { $depot }
then-again = okruh hned začíná znovu řádkem 1
then-done = okruh je hotov
then-next-shift = další směna hned pokračuje
convoy = Kolona: první jede { $leader }, v pruhu nejdále od kraje. Za ním, vždy o pruh blíže ke kraji: { $followers }.

## Sheets, cards and GPX

plan-of = Plán { $id } ze dne { $date }
cycle = { $trips ->
    [one] { $trips } jízda za { $time } h, celkem { $length }
    [few] { $trips } jízdy za { $time } h, celkem { $length }
   *[other] { $trips } jízd za { $time } h, celkem { $length }
}
sheet-invalid = Importováno, porušuje pravidla: { $rules }
sheet-shift = Směna { $shift }
sheet-trip = Jízda { $trip } z { $trips }
sheet-trip-totals = { $length }, z toho { $verb } { $treated }
sheet-lines = Řádky { $first } až { $last } z { $all }
key-deadhead = jen přejezd
key-priority = pořadí
key-times = Časy se počítají od začátku směny.
north-letter = S
map-label = Mapa trasy
inset-label = Průjezd křižovatkou
cards-title = { $name }: karty okruhů
card-more-notes = Další nakládky a poznámky v itineráři: { $count }
card-more-roads = Kratší silnice uvedené jen v itineráři: { $count }
gpx-start = { $number } začátek: { $verb }
gpx-stop = { $number } konec

## The cab

cab-choose = Vyberte své vozidlo
cab-kept = Uloženo v telefonu. Funguje i bez signálu.
cab-not-kept = Zatím není uloženo v telefonu.
cab-new-plan = Je k dispozici nový plán. Klepnutím ho otevřete.
cab-no-position = Poloha není známa. Krokujte šipkami.
cab-ahead = za { $length } { $way }
cab-off-route = Jste mimo trasu. Vraťte se po červené čáře.
cab-to-route = Jeďte po červené čáře na trasu.
cab-on-route = Jste zpět na trase.
cab-skipped = Vynecháno: { $length }
cab-skipped-title = Vynecháno. Klepnutím se na silnici vrátíte.
cab-carry-on = Pokračovat odtud
cab-sound = Klepnutím zapnete hlas
cab-again = Začít znovu
cab-back = Předchozí pokyn
cab-forward = Další pokyn
cab-night = Den nebo noc
cab-menu = Nabídka
cab-drive = Na mapu
cab-start-at = Začít od řádku
cab-other-truck = Vybrat jiné vozidlo
cab-save-log = Uložit záznam jízd
cab-clear-log = Smazat záznam
cab-clear-log-sure = Smazat z telefonu záznam všech jízd?
cab-log-full = Záznam je plný. V nabídce ho uložte a smažte.

## Why a road is unserved, and what helps

reason-too-small = pro vozidlo málo únosné, nízké nebo úzké
reason-cut-off = bez spojení se středisky
reason-no-way-back = jednosměrné, bez cesty zpět do střediska
reason-no-material = žádné středisko v dosahu nemá potřebný materiál
reason-tied-depot = určené středisko ji nemůže obsloužit
reason-no-vehicle = žádné dostupné vozidlo nemá tuto technologii
reason-no-convoy = z vozidel nelze sestavit kolonu pro souběžné ošetření pruhů
reason-tied-vehicle = určené vozidlo ji nemůže ošetřit
reason-too-far-for-shift = na jednu směnu příliš daleko od střediska
reason-too-far-for-priority = na své pořadí příliš daleko od střediska
reason-too-long-for-load = na jednu nakládku příliš dlouhé nebo vzdálené
reason-too-many-passes = cesta tam a zpět překračuje max_passes
reason-fleet-used-up = vozidla jsou vyčerpána
reason-no-route = na žádné z importovaných tras
remedy-too-small = Přidejte menší vozidlo, nebo ověřte omezení v mapě.
remedy-cut-off = Použijte větší výřez mapy, nebo povolte třídu přístupové silnice.
remedy-no-way-back = Použijte větší výřez mapy, nebo ověřte jednosměrky.
remedy-no-material = Uskladněte materiál v bližším středisku, nebo změňte technologii.
remedy-tied-depot = Určete jiné středisko, nebo žádné.
remedy-no-convoy = Přidejte do jednoho střediska vozidla s touto technologií, nebo snižte abreast v tabulce silnic.
remedy-no-vehicle = Přiřaďte tuto technologii některému vozidlu.
remedy-tied-vehicle = Určete jiné vozidlo, nebo žádné.
remedy-too-far-for-shift = Přidejte bližší středisko, nebo prodlužte směnu.
remedy-too-far-for-priority = Přidejte bližší středisko, nebo snižte pořadí důležitosti.
remedy-too-long-for-load = Zvyšte kapacitu technologie, nebo přidejte bližší středisko.
remedy-too-many-passes = Zvyšte max_passes.
remedy-fleet-used-up = Přidejte vozidla, nebo jich střediskům povolte více.
remedy-no-route = Zakreslete ji do trasy, nebo spusťte plánování nad touto složkou.

## Closures

closed-private = soukromé nebo se zákazem vjezdu
closed-winter = v zimě uzavřeno
closed-by-table = v tabulce uzavírek
order = { $roads }, { $length }: { $terms }
order-closes = uzavřeno { $until }
order-limits = omezeno ({ $limits }) { $until }
order-with-reason = { $terms } ({ $reason })
until-day = do { $day }
until-further-notice = do odvolání
limit-weight = { $limit }
limit-height = výška { $limit }
limit-width = šířka { $limit }
hindrance-every-truck = neprůjezdné pro všechna vozidla
hindrance-some-trucks = neprůjezdné pro některá vozidla
hindrance-barrier = přehrazeno zábranou
hindrance-restricted = s omezeným vjezdem

## What has changed

change = { $road }, { $length }: { $what }
change-both = { $first }; { $second }
change-open = opět průjezdné
change-hindered = nyní { $why }
change-duty = dříve { $was }, nyní { $is }
change-maintained = nově se udržuje, { $duty }
change-unmaintained = už se neudržuje
change-gone = už se neudržuje, nebo už není v mapě
change-tied = nově přiřazeno: { $to }
change-untied = už není přiřazeno
change-two-way = nyní obousměrné
change-one-way = nyní jednosměrné
change-reversed = nyní jednosměrné v opačném směru
change-details = jiné rychlosti, průjezdy nebo odbočení
convoy-stops = Kolona { $convoy } už nejezdí.
convoy-goes-on = Kolona { $convoy } pokračuje { $how }.
convoy-as = jako { $convoy }
convoy-alone = jen s vozidlem { $vehicle }
why-absent = Není k dispozici, nebo není potřeba
why-rules = Změnila se pravidla, střediska nebo druhy vozidel
why-helps = Zaskakuje za: { $vehicles }
why-exchanged = Vyměnilo si silnice s: { $vehicles }
why-nearby = Trasu ovlivnila změna v okolí
why-neighbours = Vyměnilo si silnice se sousedy

## Titles and headers

plan-title = Plán zimní údržby
imported-title = Dnešní zimní okruhy
all = Celkem
road = Silnice
roads = Silnice
maintained-roads = Udržované silnice
priority = Pořadí
method-title = Technologie
vehicle = Vozidlo
vehicles = Vozidla
trucks = Vozidla
depot = Středisko
depots = Střediska
from = Od
to = Do
why = Důvod
hours = Hodiny
cost = Náklady
length-title = Délka
length = Délka { $km }
all-length = Celkem { $km }
method-length = { $method } { $km }
treated-length = Ošetřeno { $km }
deadhead-length = Přejezdy { $km }
unserved-length = Neobslouženo { $km }
material-weight = Materiál { $t }
material-for-a-round = Materiál na jeden výjezd
loaded-at = Místo nakládky
u-turns = Otočení
turns-across = Odbočení přes protisměr
borders = Hranice
side-roads-passed = Minuté odbočky

## The book

book-longest-wait = Nejdelší interval, hodiny
book-deadline = Hotovo do, hodiny
book-position = Zeměpisná délka a šířka
book-stocks = Materiál pro
book-convoy = Kolona
book-trips = Jízdy
book-sections = Úseky podle okruhů
book-not-maintained = Neudržované silnice
book-no-priority = nemá určené pořadí
book-end-of-road = konec silnice
book-place-in = { $place }, { $village }
book-map = Silnice střediska { $depot }

## The report

report-subtitle = { $vehicles ->
    [one] { $subject }: { $vehicles } vozidlo na { $length } silnic
    [few] { $subject }: { $vehicles } vozidla na { $length } silnic
   *[other] { $subject }: { $vehicles } vozidel na { $length } silnic
}
map-of = mapa ze dne { $date }
made-with-effort = Vytvořil plowplan { $version } (seed { $seed }, effort { $effort }) ze souborů
made-in-time = Vytvořil plowplan { $version } (seed { $seed }, limit { $seconds } s) ze souborů
map-credit = Mapová data { $credit }.
map = Mapa
at-a-glance = Přehled
attention = Pozor
today = Dnes
changes = Změny
fleet = Vozový park
timeline = Časový průběh
some-and-more = { $some } a další ({ $count })
and-more = A další ({ $count }).
rest-in = Zbytek je v souboru { $file }.
rest-by = Zbytek vypíše { $command }.
colour-by = Obarvit podle
by-vehicle = vozidla
by-priority = pořadí
by-method = technologie
by-change = změny
map-keys = Mapa. Šipky ji posouvají, plus a minus mění měřítko.
map-help = Mapu posunete tažením a přiblížíte dvojklikem nebo kolečkem s klávesou Ctrl. Kliknutím na silnici vyberete její vozidlo.
zoom-in = Přiblížit
zoom-out = Oddálit
zoom-all = Zobrazit vše
drivers-sheet = Itinerář řidiče
sheet-link = itinerář
treating = ošetřování
deadhead = přejezd
loading = nakládka
shift-left = zbytek směny
changed-hands = jiné vozidlo
unserved = neobslouženo
unserved-because = Neobslouženo: { $reason }
of-which-treated = z toho ošetřeno { $length }
tile-trucks = { $count ->
    [one] vozidlo
    [few] vozidla
   *[other] vozidel
}
tile-trucks-proven = { $count ->
    [one] vozidlo, pro obsloužené silnice prokazatelně nejméně
    [few] vozidla, pro obsloužené silnice prokazatelně nejméně
   *[other] vozidel, pro obsloužené silnice prokazatelně nejméně
}
tile-trucks-bound = { $count ->
    [one] vozidlo; tyto silnice vyžadují nejméně { $bound }
    [few] vozidla; tyto silnice vyžadují nejméně { $bound }
   *[other] vozidel; tyto silnice vyžadují nejméně { $bound }
}
tile-work = práce na všech okruzích
tile-work-bound = práce na všech okruzích; tyto silnice vyžadují nejméně { $bound }
tile-material = materiálu na jeden výjezd
tile-material-cost = stojí tento materiál
tile-fleet-cost = stojí vozidla za sezonu
tile-share = { $share } silnic
tile-done = než je hotovo pořadí { $priority }
tile-treated = ošetřeno, včetně všech průjezdů
tile-deadhead = jízdy tvoří přejezdy
tile-complaints = minutých odboček, které čekají
tile-vehicles = vozidla
tile-driven-now = ujeto, nyní { $length }
tile-treated-now = ošetřeno, nyní { $length }
tile-kept = zůstává svému vozidlu
done-means = Pořadí je hotovo, když byla každá jeho obsloužená silnice od začátku jednou ošetřena.
proof-fleet = Žádný plán neobslouží tytéž silnice s menším počtem vozidel.
proof-time = Čas je pro tato vozidla a jízdy nejkratší možný, ošetří-li se každá silnice najednou, až na čas věnovaný omezení hranic, minutých odboček, otáčení a jízdy obytnými ulicemi.
proof-driving = Čas je pro tento počet vozidel na sekundu nejkratší možný, bez odbočování a nakládky, pokud každý úsek mezi dvěma křižovatkami patří jednomu vozidlu.
beside-today = Srovnání s dnešními okruhy
this-plan = Tento plán
before = Dříve
now = Nyní
change-title = Změna
score-fleet-cost = Náklady na vozidla
score-wait-factor = Násobek lhůt
score-material = Materiál na výjezd, { $t }
score-material-cost = Náklady na materiál
score-broken-rules = Porušená pravidla
score-longest-wait = Nejdelší čekání v pořadí { $priority }, hodiny
needs-attention = Vyžaduje pozornost
all-well = Nic. Každá udržovaná silnice je ošetřena včas a každý řádek odpovídá nějaké silnici.
nothing-maintained = Žádná silnice se neudržuje. Určete některým pořadí v tabulce silnic.
waits-stretched = S těmito vozidly čekají silnice až { $factor }× déle, než jejich pořadí dovoluje.
imported-faults = Chyby v importovaných trasách: { $count }
left-unserved = { $length } udržovaných silnic zůstává neobslouženo
depot-lacks = Středisku { $depot } chybí vozidla ({ $method }): { $count }.
show-on-map = ukázat na mapě
changes-to-today = Změny dnešních okruhů
since-last-plan = Od posledního plánu
no-input-changed = Žádný vstup se nezměnil.
changed-inputs = Změněné vstupy:
routes-unchanged = Všechny okruhy zůstávají stejné.
roads-changed = { $length } silnic se změnilo v mapě nebo v tabulkách
roads-moved = { $length } silnic přešlo na jiné vozidlo
new-sheets = Nové itineráře k rozdání ({ $count }):
new-vehicles = Nová vozidla:
vehicles-gone = Už nejsou potřeba:
not-treated = neošetřeno
closures-on = Uzavírky dne { $day }
beside-approved = Srovnání se schváleným plánem
departures = { $count ->
    [0] Každý řidič má okruh podle plánu { $id } ze dne { $date }.
   *[other] Vozidla, která nepojedou podle plánu { $id } ze dne { $date }: { $count }.
}
back-on-approved = Zpět na schváleném okruhu.
hand-out = Rozdat
hand-out-nothing = Nic
hand-out-new = Nový itinerář
hand-out-same = Stejný itinerář jako minule
hand-out-approved = Schválený itinerář
lower-bound = Dolní mez
in-use = Nasazeno
available = K dispozici
any-number = libovolně
counts-for-each = Vozidlo se počítá u každé své technologie.
fleet-explained = Žádný plán, který dodrží pravidla a obslouží tyto silnice, nemá méně vozidel než dolní mez, tmavá část pruhu. Nejlepší možný počet může být vyšší než tato mez. Vzdálenosti, hodiny a odbočení platí pro jeden okruh každého vozidla. Hranice je místo, kde se stýkají silnice dvou vozidel téže technologie. Odbočka je minutá, když kolem ní její vozidlo projede a ošetří ji až později. V datových souborech se tomu říká complaint, ačkoli si nikdo nestěžoval.
round-means = Výjezd zahrnuje každý průjezd jednou. Nakládky jednotlivých jízd uvádí
wait-allowed = Nejdelší povolený interval
done-in = Hotovo do
of-which-unserved = Z toho neobslouženo
shift-hours = Směna h
tightest-wait = Nejtěsnější interval h
fullest-load = Největší náklad

## QGIS

project-title = { $kind ->
    [plan] Plán zimní údržby
   *[other] Zimní údržba: { $kind }
}
drag-base-map = Pro podkladovou mapu sem přetáhněte { $file }
layer-routes = Okruhy
layer-steps = Kroky
layer-priorities = Silnice podle pořadí
layer-methods = Silnice podle technologie
layer-streets = Všechny silnice podle pořadí
layer-unserved = Neobsloužené silnice
layer-closed = Uzavřené silnice
layer-doubts = Nejasnosti ve vašich vrstvách
layer-changes = Změny od posledního plánu
layer-changed-roads = Silnice změněné v mapě nebo v tabulkách
layer-complaints = Minuté odbočky, které čekají
layer-ranking = Pořadí míst
layer-warnings = Varování
layer-segments = Sjízdné úseky
layer-edges = Rovinný graf: hrany
layer-vertices = Rovinný graf: křížení a separátory
layer-bags = Uzly stromového rozkladu
legend-vehicle = { $vehicle } ({ $depot }, { $method })
legend-later-vehicles = Později přidaná vozidla
legend-later-priorities = Později přidaná pořadí
legend-later-methods = Později přidané technologie
legend-not-maintained = Neudržuje se
legend-moved = Jiné vozidlo
legend-added = Nově ošetřováno
legend-dropped = Už se neošetřuje
legend-forward = Dopředu
legend-backward = Dozadu
legend-gap = Mezera v udržované silnici
legend-closed = Vynechaná uzavřená silnice
legend-overruled = Přebitý řádek
legend-other-warning = Jiné varování
legend-top-separator = Hlavní separátor
legend-second-separators = Druhé separátory
legend-third-separators = Třetí separátory
legend-crossing = Most nebo tunel
legend-other-vertex = Jiný vrchol
doubt-unmatched = neleží na žádné silnici
doubt-near-miss = těsně míjí jinou linii
doubt-cut-off = nenavazuje na zbytek
doubt-not-treated = na trase, která ji nemůže ošetřit
doubt-covered-twice = na více trasách
field-ref = Číslo silnice
field-name = Název
field-road = Silnice
field-priority = Pořadí
field-priority-source = Pořadí určuje
field-method = Technologie
field-method-source = Technologii určuje
field-vehicle = Vozidlo
field-depot = Středisko
field-trip = Jízda
field-action = Činnost
field-reason = Důvod
field-treated-at = Čas ošetření
field-length-km = Délka (km)
field-treated-km = Ošetřeno (km)
field-deadhead-km = Přejezdy (km)
field-cycle-hours = Okruh (hodiny)
field-start-minutes = Začátek (minuty)
field-longest-wait-hours = Nejdelší čekání (hodiny)

## The review of a storm

review-title = Vyhodnocení zásahu
review-subtitle = Co se udělalo dne { $day } od { $from } do { $until } ({ $zone })
review-made = Vytvořil plowplan { $version } ze souborů { $logs }.
review-map-help = Kliknutím na silnici zjistíte, kdy a kdo po ní projel. Po přiblížení uvidíte každý směr zvlášť.
status-treated = Ošetřeno
status-driven = Projeto
status-unsure = Nejisté
status-missed = Vynecháno
statuses-mean = Počítá se každý směr. Projeto znamená průjezd bez záznamu o zapnutém sypači nebo pluhu. Nejisté znamená, že polohy připouštějí i jinou cestu. Vynecháno znamená, že průjezd žádný záznam neukazuje. Pozdě je silnice, která od začátku nebo mezi dvěma průjezdy čekala déle, než její pořadí dovoluje.
late = Pozdě
until = Do
heading = Směr na { $heading }
no-road = Žádná silnice.
longest-wait = Nejdelší čekání h
tile-all-driving = ujela všechna vozidla
driven-length = Projeto { $km }
unsure-length = Nejisté { $km }
missed-length = Vynecháno { $km }
late-length = Pozdě { $km }
driving-length = Ujeto { $km }
worked-length = V činnosti { $km }
off-map-length = Mimo mapu { $km }
fixes = Polohy
fixes-on-roads = Na silnicích
beside-the-plan = Srovnání s plánem
has-no-log = bez záznamu
done-length = Hotovo { $km }
done-by-others-length = Udělali jiní { $km }
not-done-length = Nedoloženo { $km }
off-route-length = Mimo okruh { $km }
planned-time = Okruh podle plánu h
measured-time = Při naměřených rychlostech h
would-overrun = směna by byla příliš dlouhá
would-be-late = silnice by byly pozdě
hour-by-hour = Hodinu po hodině
first-reached-length = Poprvé projeto { $km }
reached-so-far = Dosud projeto
speeds = Rychlosti
road-class = Třída silnice
treating-speed = Při ošetřování { $km }/h
deadhead-speed = Při přejezdu { $km }/h
evidence = (vzorků { $samples }, polovina { $low } až { $high })
speeds-mean = Vzorek je nejméně půl kilometru jízdy jednoho vozidla bez odbočování a dlouhých zastávek. Chcete-li s těmito rychlostmi plánovat, přidejte do input.roads soubor
delay = Zdržení
config-seconds = V nastavení, s
measured-seconds = Naměřeno, s
delay-left-turn = Odbočení vlevo
delay-right-turn = Odbočení vpravo
delay-u-turn = Otočení
delay-reload = Nakládka
layer-coverage = Co se udělalo
layer-late = Pozdě ošetřené silnice podle pořadí
layer-hours = První průjezd po hodinách
layer-traces = Polohy vozidel
legend-other-direction = Stačí opačný směr
legend-not-late = Včas, nebo neprojeto
legend-not-reached = Neprojeto
legend-hour = Od { $time }
legend-truck = { $vehicle }
field-status = Stav
field-history = Průjezdy
field-first-at = Poprvé
field-last-at = Naposledy
