//! Method, route and site, said once: with a verb where they give one.

use chmed_model::{
    codes::{Measure, Method, Route, Site},
    regimen::{Component, Directions, Dose, Pattern},
};

use super::group::Group;
use crate::words::{Text, Voice, is_plain_method, known_method, known_route, known_site};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verb {
    Take,
    Swallow,
    Chew,
    Suck,
    Gargle,
    Inhale,
    Apply,
    Stick,
    Instil,
    Spray,
    Insert,
    Place,
    Inject,
    Infuse,
    Implant,
    Give,
}

impl Verb {
    fn name(self) -> &'static str {
        match self {
            Self::Take => "take",
            Self::Swallow => "swallow",
            Self::Chew => "chew",
            Self::Suck => "suck",
            Self::Gargle => "gargle",
            Self::Inhale => "inhale",
            Self::Apply => "apply",
            Self::Stick => "stick",
            Self::Instil => "instil",
            Self::Spray => "spray",
            Self::Insert => "insert",
            Self::Place => "place",
            Self::Inject => "inject",
            Self::Infuse => "infuse",
            Self::Implant => "implant",
            Self::Give => "give",
        }
    }

    fn of_method(method: Method, unit: Option<Measure>) -> Option<Self> {
        Some(match method {
            Method::Administration => Self::Give,
            Method::Application if unit == Some(Measure::Patch) => Self::Stick,
            Method::Application => Self::Apply,
            Method::Chewing => Self::Chew,
            Method::Gargling => Self::Gargle,
            Method::Infusion => Self::Infuse,
            Method::Inhalation => Self::Inhale,
            Method::Injection => Self::Inject,
            Method::Insertion => Self::Insert,
            Method::Instillation => Self::Instil,
            Method::Spraying => Self::Spray,
            Method::Sucking => Self::Suck,
            Method::Swallowing => Self::Swallow,
            Method::Implantation => Self::Implant,
            _ => return None,
        })
    }

    /// Only where the route and the unit leave no doubt about what to do.
    fn of_route(route: Route, component: &Component) -> Option<Self> {
        use Measure::{Drop, Patch, Pessary, Piece, Puff, Suppository, Tablet, VaginalTablet};
        let is_brief = component.rate.is_none() && component.duration.is_none();
        Some(match (route, measure(component)) {
            (Route::Oral, Some(Puff)) => return None,
            (Route::Oral, _) => Self::Take,
            (Route::Inhalation, _) => Self::Inhale,
            (Route::Cutaneous | Route::Transdermal, Some(Patch)) => Self::Stick,
            (Route::Cutaneous | Route::Nasal | Route::Sublingual, Some(Puff)) => Self::Spray,
            (Route::Cutaneous, _) => Self::Apply,
            (Route::Ocular | Route::Auricular | Route::Nasal, Some(Drop)) => Self::Instil,
            (Route::Rectal | Route::Vaginal, Some(Suppository | Pessary | VaginalTablet | Piece)) => Self::Insert,
            (Route::Sublingual | Route::Buccal, Some(Tablet)) => Self::Place,
            (Route::Subcutaneous | Route::Intramuscular, _) if is_brief => Self::Inject,
            _ => return None,
        })
    }

    fn says(self, route: Route) -> bool {
        matches!(
            (self, route),
            (Self::Swallow | Self::Chew | Self::Suck, Route::Oral)
                | (Self::Suck, Route::Oromucosal)
                | (Self::Gargle, Route::Oropharyngeal)
                | (Self::Inhale, Route::Inhalation)
                | (Self::Stick, Route::Transdermal)
        )
    }

    /// Whether the route reads as the place that the dose goes to.
    fn leads_to(self, route: Route) -> bool {
        match route {
            Route::Oral => self == Self::Take,
            Route::Inhalation | Route::NotApplicable | Route::Haemodialysis | Route::Transdermal => false,
            Route::Oromucosal | Route::Oropharyngeal => false,
            _ => !matches!(self, Self::Take | Self::Swallow | Self::Chew | Self::Suck | Self::Gargle | Self::Inhale),
        }
    }
}

pub(super) fn measure(component: &Component) -> Option<Measure> {
    let Some(Dose::Amount(extent)) = &component.dose else { return None };
    extent.last().unit.as_ref()?.measure
}

fn route_of(directions: &Directions) -> Option<Route> {
    match &directions.route {
        Some(route) => known_route(route),
        None => known_site(directions.site.as_ref()?)?.route(),
    }
}

pub(super) fn is_sprayed(directions: &Directions) -> bool {
    let route = route_of(directions);
    let is_by_method = directions.method.as_ref().and_then(known_method) == Some(Method::Spraying);
    matches!(route, Some(Route::Nasal | Route::Sublingual | Route::Oromucosal | Route::Cutaneous))
        || (is_by_method && route != Some(Route::Inhalation))
}

#[derive(Default)]
pub(super) struct Act {
    pub kind: Option<Verb>,
    pub verb: Text,
    /// Where the dose goes. It stands with the verb.
    pub place: Text,
    /// The place is each eye, ear or nostril.
    pub is_each_side: bool,
    /// What verb and place do not say, as clauses.
    pub rest: Text,
}

impl Act {
    pub fn is_silent(&self) -> bool {
        self.verb.is_empty() && self.place.is_empty()
    }
}

impl Voice<'_> {
    pub(super) fn act(&self, group: &Group<'_>, directions: &Directions) -> Act {
        let (first, pattern) = (group.first(), group.rhythm().pattern);
        let verb = match &directions.method {
            Some(method) if self.method_says_more(method) => None,
            Some(method) if is_plain_method(method) => Some(Verb::Take),
            Some(method) => known_method(method).and_then(|method| Verb::of_method(method, measure(first))),
            None => route_of(directions).and_then(|route| Verb::of_route(route, first)),
        };
        let is_noun = |component: &Component| match &component.dose {
            Some(Dose::Amount(extent)) => !component.is_pause() && extent.last().unit.is_some(),
            Some(Dose::Ramp { .. }) => false,
            // "Apply twice a day" needs no amount.
            None => {
                verb == Some(Verb::Apply)
                    && matches!(pattern, Pattern::Spread { .. })
                    && group.rhythm().slots.is_empty()
            }
        };
        let fits = group.components.iter().all(|(component, _)| is_noun(component));
        let Some(verb) = verb.filter(|_| fits) else { return Act { rest: self.way(directions), ..Act::default() } };

        let is_once = matches!(pattern, Pattern::Once);
        // "Spray 2 sprays" says it twice.
        let name = if verb == Verb::Spray && measure(first) == Some(Measure::Puff) { "use" } else { verb.name() };
        let name = self.name("verb", name, if is_once { "once" } else { "" });
        let mut act = Act { kind: Some(verb), verb: name, ..Act::default() };
        // "Apply 1 application" says it twice.
        if verb == Verb::Apply && measure(first) == Some(Measure::Application) {
            act = Act::default();
        }
        let site = directions
            .site
            .as_ref()
            .and_then(known_site)
            .filter(|site| site.route().is_some_and(|route| verb.leads_to(route)));
        if let Some(term) = &directions.route {
            match known_route(term).filter(|_| !self.route_says_more(term)) {
                Some(route) if verb.says(route) || site.is_some_and(|site| site.route() == Some(route)) => {}
                Some(route) if verb.leads_to(route) && site.is_none() => act.place = self.route(directions, "place"),
                _ => act.rest = self.route(directions, ""),
            }
        }
        if let Some(site) = site {
            act.is_each_side = matches!(site, Site::BothEyes | Site::BothEars | Site::BothNostrils);
            act.place = self.site(directions);
        } else {
            self.add_clause(&mut act.rest, &self.site(directions));
        }
        act
    }

    /// Method, route and site as clauses, without one that another says already.
    pub(super) fn way(&self, directions: &Directions) -> Text {
        let route = directions.route.as_ref().filter(|route| !self.route_says_more(route)).and_then(known_route);
        let verb = directions.method.as_ref().and_then(known_method).and_then(|method| Verb::of_method(method, None));
        let by_site = directions.site.as_ref().and_then(known_site).and_then(|site| site.route());
        let is_said = route.is_some_and(|route| by_site == Some(route) || verb.is_some_and(|verb| verb.says(route)));
        let mut text = self.method(directions);
        if !is_said {
            self.add_clause(&mut text, &self.route(directions, ""));
        }
        self.add_clause(&mut text, &self.site(directions));
        text
    }
}
