# French. Model-written, and not checked by a native speaker.

## Numbers, units and dates

language = fr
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
spoken-metres = { $number } mètres
spoken-kilometres = { $number } kilomètres
spoken-feet = { $number } pieds
spoken-miles = { $number } milles
in-long-units = { $number } { $km }
in-weight-units = { $number } { $t }
percent = { $number } %
percent-tiny = moins de 0,1 %
date = { $day }/{ $month }/{ $year }
day = { $day }
ordinal = { $n ->
    [1] 1re
   *[other] { $n }e
}

## Methods and priorities

method = { $name ->
    [chemical] salage
    [salt] salage
    [inert] gravillonnage
    [grit] gravillonnage
    [sand] sablage
    [plow] déneigement
    [plough] déneigement
   *[other] { $name }
}
verb = { $work ->
    [salt] salez
    [grit] gravillonnez
    [sand] sablez
    [plough] déneigez
   *[treat] traitez
}
material = { $work ->
    [salt] sel
    [grit] gravillon
    [sand] sable
   *[other] { $name }
}
priority-named = Priorité { $name }
duty = priorité { $priority }, { $method }
duty-without-method = priorité { $priority }

## Roads

road-numbered = route { $number }
road-named = { $name }
road-unnamed = route sans nom
road-of-class = sans nom ({ $class })
road-and-others = { $road } et autres
road-near = { $roads } près de { $village }

## Manoeuvres

left = à gauche
right = à droite
sharp = franchement { $side }
straight-ahead = tout droit
back = en sens inverse
compass = { $point ->
    [north] le nord
    [north-east] le nord-est
    [east] l’est
    [south-east] le sud-est
    [south] le sud
    [south-west] le sud-ouest
    [west] l’ouest
   *[north-west] le nord-ouest
}
leave-depot = { $form ->
    [onto] quittez { $depot } vers { $heading } par { $road }
   *[other] quittez { $depot } vers { $heading }
}
continue = { $form ->
    [stay] continuez sur { $road }
    [onto] continuez sur { $road }
   *[other] continuez
}
keep = { $form ->
    [stay] serrez { $side } pour rester sur { $road }
    [onto] serrez { $side } sur { $road }
    [heading] serrez { $side } vers { $heading }
   *[bare] serrez { $side }
}
turn = { $form ->
    [stay] tournez { $side } pour rester sur { $road }
    [onto] tournez { $side } sur { $road }
    [heading] tournez { $side } vers { $heading }
   *[bare] tournez { $side }
}
exit = { $form ->
    [stay] prenez la sortie { $side } sur { $road }
    [onto] prenez la sortie { $side } sur { $road }
    [heading] prenez la sortie { $side } vers { $heading }
   *[bare] prenez la sortie { $side }
}
numbered-exit = { $form ->
    [stay] prenez la sortie { $number } { $side } sur { $road }
    [onto] prenez la sortie { $number } { $side } sur { $road }
    [heading] prenez la sortie { $number } { $side } vers { $heading }
   *[bare] prenez la sortie { $number } { $side }
}
turn-round = { $form ->
    [stay] faites demi-tour sur { $road }
    [onto] faites demi-tour sur { $road }
   *[other] faites demi-tour
}
cross-median = { $form ->
    [stay] faites demi-tour par le terre-plein sur { $road }
    [onto] faites demi-tour par le terre-plein sur { $road }
   *[other] faites demi-tour par le terre-plein
}
enter-roundabout = entrez dans le giratoire
circle-roundabout = faites le tour complet du giratoire
leave-roundabout = { $form ->
    [stay] quittez le giratoire vers { $heading } par { $road }
    [onto] quittez le giratoire vers { $heading } par { $road }
   *[other] quittez le giratoire vers { $heading }
}
mini-roundabout = { $form ->
    [stay] au mini-giratoire, allez { $direction } sur { $road }
    [onto] au mini-giratoire, allez { $direction } sur { $road }
   *[other] au mini-giratoire, allez { $direction }
}
roundabout = { $form ->
    [stay] au giratoire, allez { $direction } ({ $exit } sortie) sur { $road }
    [onto] au giratoire, allez { $direction } ({ $exit } sortie) sur { $road }
   *[other] au giratoire, allez { $direction } ({ $exit } sortie)
}
towards = { $way }, direction { $places }
way-then = { $first }, puis { $last }
brief-keep = serrez { $side }
brief-turn-round = demi-tour
brief-leave-roundabout = quittez le giratoire
brief-roundabout = { $direction } au giratoire

## Where a manoeuvre is

at-barrier = { $way } à la barrière
at-mini-roundabout = { $way } au mini-giratoire
at-junction-with = { $way } au carrefour avec { $road }
at-start-of = { $way } au début de { $road }
at-end = { $way } au bout
at-turning-place = { $way } à l’aire de retournement
at-junction = { $way } au carrefour
at-end-of-stretch = { $way } à la fin de votre section
cue-road-ends = au bout de la route
cue-at = à hauteur de { $road }
cue-after = après { $road }
cue-junction = { $ordinal } intersection
cue-junction-after = { $ordinal } intersection après { $road }

## The work

instruction = { $way }, { $work }
drive = roulez sur { $length }
work = { $verb } sur { $length }
work-lane = { $verb } { $lane } sur { $length }
work-junction = { $verb } le carrefour, puis { $work }
work-to = { $work } jusqu’à { $village }
kerb-lane = la voie de rive
outer-lane = la { $ordinal } voie depuis la rive
load = { $again ->
    [yes] rechargez à { $depot }
   *[no] chargez à { $depot }
}
load-material = { $again ->
    [yes] rechargez en { $material } à { $depot }
   *[no] chargez en { $material } à { $depot }
}
load-weight = { $again ->
    [yes] rechargez { $weight } de { $material } à { $depot }
   *[no] chargez { $weight } de { $material } à { $depot }
}
finish = arrivée à { $depot }
then-again = le circuit reprend aussitôt à la ligne 1
then-done = la tournée est terminée
then-next-shift = l’équipe suivante enchaîne aussitôt
convoy = Convoi : { $leader } roule en tête, sur la voie la plus éloignée de la rive. Derrière, chacun une voie plus près de la rive : { $followers }.

## Sheets, cards and GPX

plan-of = Plan { $id } du { $date }
cycle = { $trips ->
    [one] { $trips } sortie en { $time } h, { $length } en tout
   *[other] { $trips } sorties en { $time } h, { $length } en tout
}
sheet-invalid = Importé, et non valide : { $rules }
sheet-shift = Poste { $shift }
sheet-trip = Sortie { $trip } sur { $trips }
sheet-trip-totals = { $length }, { $verb } { $treated }
sheet-lines = Lignes { $first } à { $last } sur { $all }
key-deadhead = haut-le-pied
key-priority = priorité
key-times = Les temps comptent depuis la prise de poste.
north-letter = N
map-label = Carte du circuit
inset-label = Le passage du carrefour
cards-title = { $name } : fiches de circuit
card-more-notes = Autres chargements et consignes sur la feuille de route : { $count }
card-more-roads = Routes plus courtes, sur la feuille de route seulement : { $count }
gpx-start = { $number } début : { $verb }
gpx-stop = { $number } fin

## The cab

cab-choose = Choisissez votre camion
cab-kept = Enregistré sur ce téléphone. Fonctionne sans réseau.
cab-not-kept = Pas encore enregistré sur ce téléphone.
cab-new-plan = Un nouveau plan est arrivé. Touchez pour l’ouvrir.
cab-no-position = Pas de position. Avancez avec les flèches.
cab-ahead = dans { $length }, { $way }
cab-off-route = Vous avez quitté le circuit. Suivez la ligne rouge.
cab-to-route = Suivez la ligne rouge jusqu’au circuit.
cab-on-route = Vous êtes de retour sur le circuit.
cab-skipped = Omis : { $length }
cab-skipped-title = Omis. Touchez une route pour y retourner.
cab-carry-on = Reprendre d’ici
cab-sound = Touchez pour activer la voix
cab-again = Recommencer
cab-back = Consigne précédente
cab-forward = Consigne suivante
cab-night = Jour ou nuit
cab-menu = Menu
cab-drive = Vers la carte
cab-start-at = Commencer à une ligne
cab-other-truck = Choisir un autre camion
cab-save-log = Enregistrer le journal des trajets
cab-clear-log = Effacer le journal
cab-clear-log-sure = Effacer de ce téléphone le journal de tous les trajets ?
cab-log-full = Le journal est plein. Enregistrez-le puis effacez-le dans le menu.

## Why a road is unserved, and what helps

reason-too-small = tonnage ou gabarit insuffisant pour le véhicule
reason-cut-off = sans liaison avec un dépôt
reason-no-way-back = sens unique sans retour vers un dépôt
reason-no-material = aucun dépôt accessible ne stocke son matériau
reason-tied-depot = le dépôt imposé ne peut pas la desservir
reason-no-vehicle = aucun camion disponible n’a sa méthode
reason-no-convoy = la flotte ne peut pas former de convoi pour ses voies
reason-tied-vehicle = le véhicule imposé ne peut pas la traiter
reason-too-far-for-shift = trop loin d’un dépôt pour un poste
reason-too-far-for-priority = trop loin d’un dépôt pour sa priorité
reason-too-long-for-load = trop longue ou trop loin pour un chargement
reason-too-many-passes = l’aller-retour dépasse max_passes
reason-fleet-used-up = la flotte est épuisée
reason-no-route = sur aucun des circuits importés
remedy-too-small = Ajoutez un camion plus petit, ou vérifiez la limite dans la carte.
remedy-cut-off = Prenez un extrait plus large, ou autorisez la classe de la route d’accès.
remedy-no-way-back = Prenez un extrait plus large, ou vérifiez les sens uniques.
remedy-no-material = Stockez le matériau dans un dépôt plus proche, ou changez de méthode.
remedy-tied-depot = Imposez un autre dépôt, ou aucun.
remedy-no-convoy = Ajoutez à un même dépôt des camions ayant cette méthode, ou baissez abreast dans la table des routes.
remedy-no-vehicle = Donnez cette méthode à un camion dans la table de la flotte.
remedy-tied-vehicle = Imposez un autre véhicule, ou aucun.
remedy-too-far-for-shift = Ajoutez un dépôt plus proche, ou allongez le poste.
remedy-too-far-for-priority = Ajoutez un dépôt plus proche, ou baissez la priorité.
remedy-too-long-for-load = Augmentez la capacité de la méthode, ou ajoutez un dépôt plus proche.
remedy-too-many-passes = Augmentez max_passes.
remedy-fleet-used-up = Ajoutez des camions, ou autorisez-en davantage aux dépôts.
remedy-no-route = Dessinez-la dans un circuit, ou planifiez sur ce dossier pour l’ajouter.

## Closures

closed-private = privée ou interdite aux véhicules
closed-winter = fermée en hiver
closed-by-table = dans la table des fermetures
order = { $roads }, { $length } : { $terms }
order-closes = fermée { $until }
order-limits = limitée à { $limits } { $until }
order-with-reason = { $terms } ({ $reason })
until-day = jusqu’au { $day }
until-further-notice = jusqu’à nouvel ordre
limit-weight = { $limit }
limit-height = { $limit } de haut
limit-width = { $limit } de large
hindrance-every-truck = hors gabarit pour tous les camions
hindrance-some-trucks = hors gabarit pour certains camions
hindrance-barrier = bloquée par une barrière
hindrance-restricted = à accès restreint

## What has changed

change = { $road }, { $length } : { $what }
change-both = { $first } ; { $second }
change-open = rouverte
change-hindered = désormais { $why }
change-duty = passe de { $was } à { $is }
change-maintained = désormais traitée, { $duty }
change-unmaintained = n’est plus traitée
change-gone = n’est plus traitée, ou plus dans la carte
change-tied = désormais attribuée à { $to }
change-untied = n’est plus attribuée
change-two-way = désormais à double sens
change-one-way = désormais à sens unique
change-reversed = sens unique inversé
change-details = autres vitesses, passes ou virages
convoy-stops = Le convoi { $convoy } ne roule plus.
convoy-goes-on = Le convoi { $convoy } continue { $how }.
convoy-as = sous la forme { $convoy }
convoy-alone = avec { $vehicle } seul
why-absent = Il est indisponible, ou inutile
why-rules = Les règles, les dépôts ou les types de camion ont changé
why-helps = Il supplée { $vehicles }
why-exchanged = Il a échangé des routes avec { $vehicles }
why-nearby = Un changement voisin a modifié son circuit
why-neighbours = Il a échangé des routes avec ses voisins

## Titles and headers

plan-title = Plan de viabilité hivernale
imported-title = Circuits d’hiver actuels
all = Total
road = Route
roads = Routes
maintained-roads = Routes traitées
priority = Priorité
method-title = Méthode
vehicle = Véhicule
vehicles = Véhicules
trucks = Camions
depot = Dépôt
depots = Dépôts
from = De
to = À
why = Motif
hours = Heures
cost = Coût
length-title = Longueur
length = Longueur { $km }
all-length = Total { $km }
method-length = { $method } { $km }
treated-length = Traité { $km }
deadhead-length = Haut-le-pied { $km }
unserved-length = Non desservi { $km }
material-weight = Matériau { $t }
material-for-a-round = Matériau pour une tournée
loaded-at = Chargé à
u-turns = Demi-tours
turns-across = Virages coupant le trafic
borders = Frontières
side-roads-passed = Rues dépassées

## The book

book-longest-wait = Délai maximal, heures
book-deadline = Terminé en, heures
book-position = Longitude et latitude
book-stocks = Stock pour
book-convoy = Convoi
book-trips = Sorties
book-sections = Sections par circuit
book-not-maintained = Routes non traitées
book-no-priority = sans priorité
book-end-of-road = bout de la route
book-place-in = { $place }, { $village }
book-map = Les routes du dépôt { $depot }

## The report

report-subtitle = { $vehicles ->
    [one] { $subject } : { $vehicles } véhicule pour { $length } de route
   *[other] { $subject } : { $vehicles } véhicules pour { $length } de route
}
map-of = carte du { $date }
made-with-effort = Produit par plowplan { $version } (seed { $seed }, effort { $effort }) à partir de
made-in-time = Produit par plowplan { $version } (seed { $seed }, limite de { $seconds } s) à partir de
map-credit = Données cartographiques { $credit }.
map = Carte
at-a-glance = En bref
attention = Attention
today = Aujourd’hui
changes = Changements
fleet = Flotte
timeline = Chronologie
some-and-more = { $some } et { $count } de plus
and-more = Et { $count } de plus.
rest-in = La suite est dans { $file }.
rest-by = { $command } donne la suite.
colour-by = Colorer par
by-vehicle = véhicule
by-priority = priorité
by-method = méthode
by-change = changement
map-keys = Carte. Les flèches la déplacent, plus et moins zooment.
map-help = Faites glisser pour déplacer. Double-cliquez, ou utilisez Ctrl et la molette, pour zoomer. Cliquez sur une route pour choisir son véhicule.
zoom-in = Agrandir
zoom-out = Réduire
zoom-all = Tout afficher
drivers-sheet = Feuille de route
sheet-link = feuille
treating = traitement
deadhead = haut-le-pied
loading = chargement
shift-left = reste du poste
changed-hands = autre véhicule
unserved = non desservi
unserved-because = Non desservie : { $reason }
of-which-treated = dont { $length } traités
tile-trucks = { $count ->
    [one] camion
   *[other] camions
}
tile-trucks-proven = { $count ->
    [one] camion, le minimum prouvé pour les routes desservies
   *[other] camions, le minimum prouvé pour les routes desservies
}
tile-trucks-bound = { $count ->
    [one] camion ; ces routes en exigent au moins { $bound }
   *[other] camions ; ces routes en exigent au moins { $bound }
}
tile-work = de travail, tous circuits confondus
tile-work-bound = de travail, tous circuits confondus ; ces routes en exigent au moins { $bound }
tile-material = de matériau pour une tournée
tile-material-cost = coût de ce matériau
tile-fleet-cost = coût des camions pour la saison
tile-share = { $share } des routes
tile-done = pour finir la priorité { $priority }
tile-treated = traités, toutes passes comptées
tile-deadhead = du parcours en haut-le-pied
tile-complaints = rues dépassées alors qu’elles attendent
tile-vehicles = véhicules
tile-driven-now = parcourus, désormais { $length }
tile-treated-now = traités, désormais { $length }
tile-kept = reste à son véhicule
done-means = Une priorité est finie quand chacune de ses routes desservies a été traitée une fois depuis le départ.
proof-fleet = Aucun plan ne dessert les mêmes routes avec moins de véhicules.
proof-time = Le temps est le plus court possible pour ces camions et ces sorties, chaque route étant traitée d’un trait, hors ce qui sert à éviter frontières, rues dépassées, demi-tours et rues résidentielles.
proof-driving = Le temps est le plus court possible pour autant de véhicules, à la seconde, hors virages et chargement, chaque route entre deux carrefours revenant à un seul véhicule.
beside-today = Face aux circuits actuels
this-plan = Ce plan
before = Avant
now = Maintenant
change-title = Écart
score-fleet-cost = Coût de la flotte
score-wait-factor = Facteur de délai
score-material = Matériau par tournée, { $t }
score-material-cost = Coût du matériau
score-broken-rules = Règles enfreintes
score-longest-wait = Plus longue attente en priorité { $priority }, heures
needs-attention = Points d’attention
all-well = Rien. Chaque route est traitée à temps, et chaque ligne correspond à une route.
nothing-maintained = Aucune route n’est traitée. Donnez des priorités dans la table des routes.
waits-stretched = Avec cette flotte, les routes attendent jusqu’à { $factor } fois le délai de leur priorité.
imported-faults = Défauts des circuits importés : { $count }
left-unserved = { $length } de route à traiter restent sans desserte
depot-lacks = Véhicules manquants au dépôt { $depot } ({ $method }) : { $count }.
show-on-map = voir sur la carte
changes-to-today = Changements aux circuits actuels
since-last-plan = Depuis le dernier plan
no-input-changed = Aucune donnée n’a changé.
changed-inputs = Données modifiées :
routes-unchanged = Tous les circuits sont inchangés.
roads-changed = { $length } de route ont changé dans la carte ou les tables
roads-moved = { $length } de route ont changé de véhicule
new-sheets = Nouvelles feuilles à distribuer ({ $count }) :
new-vehicles = Nouveaux véhicules :
vehicles-gone = Devenus inutiles :
not-treated = non traitée
closures-on = Fermetures le { $day }
beside-approved = Face au plan approuvé
departures = { $count ->
    [0] Chacun a son circuit du plan { $id } du { $date }.
   *[other] Véhicules qui ne suivront pas le plan { $id } du { $date } : { $count }.
}
back-on-approved = De retour sur le circuit approuvé.
hand-out = À distribuer
hand-out-nothing = Rien
hand-out-new = Une nouvelle feuille
hand-out-same = La même feuille que la dernière fois
hand-out-approved = La feuille approuvée
lower-bound = Borne inférieure
in-use = Utilisés
available = Disponibles
any-number = sans limite
counts-for-each = Un camion compte pour chacune de ses méthodes.
fleet-explained = Aucun plan qui respecte les règles et dessert ces routes n’a moins de véhicules que la borne inférieure, la partie sombre de chaque barre. La meilleure flotte possible peut dépasser cette borne. Distances, heures et virages valent pour un cycle de chaque véhicule. Une frontière est un lieu où se rejoignent les routes de deux véhicules d’une même méthode. Une rue est dépassée quand son camion passe devant et ne la traite que plus tard. Les fichiers de données appellent cela complaint, bien que personne ne se soit plaint.
round-means = Une tournée fait chaque passe une fois. Le chargement de chaque sortie figure dans
wait-allowed = Délai maximal permis
done-in = À finir en
of-which-unserved = Dont non desservi
shift-hours = Poste h
tightest-wait = Délai le plus serré h
fullest-load = Plus gros chargement

## QGIS

project-title = { $kind ->
    [plan] Plan de viabilité hivernale
   *[other] Viabilité hivernale : { $kind }
}
drag-base-map = Pour un fond de carte, glissez { $file } ici
layer-routes = Circuits
layer-steps = Étapes
layer-priorities = Routes par priorité
layer-methods = Routes par méthode
layer-streets = Toutes les routes, par priorité
layer-unserved = Routes non desservies
layer-closed = Routes fermées
layer-doubts = Doutes dans vos couches
layer-changes = Changements depuis le dernier plan
layer-changed-roads = Routes modifiées dans la carte ou les tables
layer-complaints = Rues dépassées alors qu’elles attendent
layer-ranking = Classement
layer-warnings = Avertissements
layer-segments = Segments carrossables
layer-edges = Graphe planaire : arêtes
layer-vertices = Graphe planaire : croisements et séparateurs
layer-bags = Sacs de la décomposition arborescente
legend-vehicle = { $vehicle } ({ $depot }, { $method })
legend-later-vehicles = Véhicules ajoutés ensuite
legend-later-priorities = Priorités ajoutées ensuite
legend-later-methods = Méthodes ajoutées ensuite
legend-not-maintained = Non traitée
legend-moved = Autre véhicule
legend-added = Nouvellement traitée
legend-dropped = N’est plus traitée
legend-forward = En avant
legend-backward = En arrière
legend-gap = Lacune dans une route traitée
legend-closed = Route fermée écartée
legend-overruled = Ligne supplantée
legend-other-warning = Autre avertissement
legend-top-separator = Séparateur principal
legend-second-separators = Deuxièmes séparateurs
legend-third-separators = Troisièmes séparateurs
legend-crossing = Pont ou tunnel
legend-other-vertex = Autre sommet
doubt-unmatched = ne suit aucune route
doubt-near-miss = manque de peu une autre ligne
doubt-cut-off = ne rejoint pas le reste
doubt-not-treated = sur un circuit qui ne peut pas la traiter
doubt-covered-twice = sur plusieurs circuits
field-ref = Numéro de route
field-name = Nom
field-road = Route
field-priority = Priorité
field-priority-source = Priorité fixée par
field-method = Méthode
field-method-source = Méthode fixée par
field-vehicle = Véhicule
field-depot = Dépôt
field-trip = Sortie
field-action = Action
field-reason = Motif
field-treated-at = Traitée à
field-length-km = Longueur (km)
field-treated-km = Traité (km)
field-deadhead-km = Haut-le-pied (km)
field-cycle-hours = Cycle (heures)
field-start-minutes = Début (minutes)
field-longest-wait-hours = Plus longue attente (heures)

## The review of a storm

review-title = Bilan d’une intervention
review-subtitle = Ce qui a été fait le { $day }, de { $from } à { $until } ({ $zone })
review-made = Produit par plowplan { $version } à partir de { $logs }.
review-map-help = Cliquez sur une route pour voir quand et par qui elle a été parcourue. Zoomez pour séparer ses deux sens.
status-treated = Traité
status-driven = Parcouru
status-unsure = Incertain
status-missed = Omis
statuses-mean = Chaque sens compte. Parcouru signifie sans trace que la saleuse ou la lame travaillait. Incertain signifie que les positions admettent aussi un autre chemin. Omis signifie qu’aucun journal ne le montre. Une route est en retard si elle a attendu plus que sa priorité ne le permet, depuis le début ou entre deux passes.
late = En retard
until = Jusqu’à
heading = Vers { $heading }
no-road = Aucune route.
longest-wait = Plus longue attente h
tile-all-driving = parcourus par tous les camions
driven-length = Parcouru { $km }
unsure-length = Incertain { $km }
missed-length = Omis { $km }
late-length = En retard { $km }
driving-length = Trajet { $km }
worked-length = En travail { $km }
off-map-length = Hors carte { $km }
fixes = Positions
fixes-on-roads = Sur les routes
beside-the-plan = Face au plan
has-no-log = sans journal
done-length = Fait { $km }
done-by-others-length = Fait par d’autres { $km }
not-done-length = Non attesté { $km }
off-route-length = Hors circuit { $km }
planned-time = Cycle prévu h
measured-time = Aux vitesses mesurées h
would-overrun = le poste serait trop long
would-be-late = des routes seraient en retard
hour-by-hour = Heure par heure
first-reached-length = Atteint en premier { $km }
reached-so-far = Atteint jusque-là
speeds = Vitesses
road-class = Classe de route
treating-speed = En traitement { $km }/h
deadhead-speed = Haut-le-pied { $km }/h
evidence = (moitié des { $samples } mesures : { $low } à { $high })
speeds-mean = Une mesure couvre au moins un demi-kilomètre d’un même camion, sans virages ni longs arrêts. Pour planifier avec ces vitesses, ajoutez ce fichier à input.roads :
delay = Temps perdu
config-seconds = Dans la configuration, s
measured-seconds = Mesuré, s
delay-left-turn = Virage à gauche
delay-right-turn = Virage à droite
delay-u-turn = Demi-tour
delay-reload = Rechargement
layer-coverage = Ce qui a été fait
layer-late = Routes en retard, par priorité
layer-hours = Premier passage, heure par heure
layer-traces = Les positions des camions
legend-other-direction = Couvert par l’autre sens
legend-not-late = À l’heure, ou non atteint
legend-not-reached = Non atteint
legend-hour = Dès { $time }
legend-truck = { $vehicle }
field-status = État
field-history = Passages
field-first-at = Premier passage
field-last-at = Dernier passage
