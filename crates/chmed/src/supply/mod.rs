//! How much of each medicament is needed.

mod ordered;
mod shapes;

use chmed_model::{
    Amount, Diagnostic, Item, NaiveDate, Standing,
    regimen::{Quantity, Unit},
    rules::LIMIT,
};
use chmed_schedule::{
    Calendar, Need, Stock, TooManyIntakes, Unscheduled, Window, Zone,
    rules::{DAYS_NEEDED, PACK_UNIT},
};

use self::ordered::Ordered;
use crate::{Document, Error, Findings, report::doubt_codes};

/// What is known about days, packs and stock.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SupplyOptions {
    /// The default is the whole course, which must have an end.
    pub days: Option<u32>,
    /// How much one pack holds. The default comes from the list of products or the document.
    pub pack_sizes: Vec<Assignment>,
    /// How much is at hand on the first day. The default is what is ordered, from the start of the course.
    pub stocks: Vec<Assignment>,
    /// Whether an amount for a medicament that the document lacks is passed over, as when one list serves many.
    pub passes_over_unknown: bool,
    /// The time zone of the patient's clock.
    pub zone: Zone,
}

/// An amount for one medicament.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assignment {
    /// Its code, its name, or `#2` for the second. It may be left out where there is only one.
    pub medicament: Option<String>,
    /// How much.
    pub amount: Amount,
    /// The default is the unit of the dose.
    pub unit: Option<Unit>,
}

impl Assignment {
    /// An amount for the medicament with this code or name.
    pub fn new(medicament: Option<&str>, amount: Amount) -> Self {
        Self { medicament: medicament.map(str::to_owned), amount, unit: None }
    }

    fn is_for(&self, item: &Item, number: usize) -> bool {
        let Some(wanted) = &self.medicament else { return true };
        let mut names = item.product.name.iter().chain(item.product.code.iter().map(|(_, code)| code));
        *wanted == format!("#{number}") || names.any(|name| name.to_lowercase() == wanted.to_lowercase())
    }
}

/// What a document needs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Supply<'a> {
    /// One for each medicament and unit.
    pub lines: Vec<SupplyLine<'a>>,
    document: &'a Document,
    findings: Findings,
    is_complete: bool,
}

/// One medicament in one unit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SupplyLine<'a> {
    /// Its first item.
    pub item: &'a Item,
    /// The codes of the rules that mark its items.
    pub doubts: Vec<&'static str>,
    /// The least and the most.
    pub need: Need,
    /// The days that this is for.
    pub window: Option<Window>,
    /// The packs that cover the most.
    pub packs: Option<u64>,
    /// How long the stock lasts.
    pub stock: Option<Stock>,
    /// The most as an amount of the product, where the dose is one of its ingredient: tablets for milligrams.
    pub as_product: Option<Quantity>,
    /// What one of the packs holds.
    pub pack_size: Option<Quantity>,
    /// What remains of the packs, in the same unit.
    pub left_over: Option<Quantity>,
}

impl SupplyOptions {
    fn check(&self, medicaments: &[Vec<&Item>]) -> Result<(), Error> {
        for (option, assignments) in [("--pack-size", &self.pack_sizes), ("--stock", &self.stocks)] {
            for assignment in assignments {
                let is_matched = (1..).zip(medicaments).any(|(number, items)| assignment.is_for(items[0], number));
                let fault = match &assignment.medicament {
                    None if medicaments.len() > 1 => format!(
                        "the input has {} medicaments; say which one, as in {option} CODE=N, {option} NAME=N or {option} '#2=N'",
                        medicaments.len()
                    ),
                    Some(name) if !is_matched && !self.passes_over_unknown => {
                        format!("{option}: no medicament has the code or name `{name}`")
                    }
                    _ => continue,
                };
                return Err(Error::wrong_option(fault));
            }
        }
        Ok(())
    }
}

impl Document {
    /// Works out what is needed from `first` on. A regimen with no start begins then.
    pub fn supply(&self, first: NaiveDate, options: &SupplyOptions) -> Result<Supply<'_>, Error> {
        let medicaments = Item::by_medicament(self.items().iter().filter(|item| item.standing != Standing::Superseded));
        options.check(&medicaments)?;
        let (mut lines, mut notes) = (Vec::new(), Vec::new());
        for (number, items) in (1..).zip(medicaments) {
            let is_meant = |assignment: &&Assignment| assignment.is_for(items[0], number);
            let medicament = Medicament {
                document: self,
                items: &items,
                pack_size: options.pack_sizes.iter().rfind(is_meant),
                stock: options.stocks.iter().rfind(is_meant),
            };
            let too_many = |error: TooManyIntakes| Diagnostic::new(&LIMIT, items[0].path.as_str(), error.to_string());
            lines.extend(medicament.lines(first, options, &mut notes).map_err(|error| self.refusal(too_many(error)))?);
        }
        let is_complete = !self.has_broken_item() && !notes.iter().any(Diagnostic::is_error);
        Ok(Supply { lines, document: self, findings: self.findings_with(notes), is_complete })
    }
}

struct Medicament<'a, 'b> {
    #[cfg_attr(not(feature = "erecepta"), expect(dead_code))]
    document: &'a Document,
    items: &'b [&'a Item],
    pack_size: Option<&'b Assignment>,
    stock: Option<&'b Assignment>,
}

impl<'a> Medicament<'a, '_> {
    fn lines(
        &self,
        first: NaiveDate,
        options: &SupplyOptions,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Vec<SupplyLine<'a>>, TooManyIntakes> {
        let is_broken = self.items.iter().any(|item| item.is_broken());
        let mut is_complete = !is_broken;
        let (mut calendars, mut needs, mut whole, mut endless) = (Vec::new(), Vec::new(), None, Vec::new());
        for (item, regimen) in self.items.iter().filter_map(|item| Some((*item, item.regimen()?))) {
            let calendar = Calendar::new(regimen, first, options.zone);
            if let Some(window) = options.days.map(|days| Window::new(first, days)).or_else(|| calendar.course()) {
                needs.extend(calendar.supply(window)?);
                whole = Some(whole.map_or(window, |whole: Window| whole.union(window)));
            } else {
                // More days would not make free text known, and a stock asks another question.
                let is_unknowable =
                    matches!(calendar.unscheduled()[..], [Unscheduled::FreeText | Unscheduled::NoTiming]);
                if !is_unknowable {
                    endless.push(item);
                }
                needs.extend(calendar.supply(Window::new(first, 0))?.into_iter().map(|need| Need::unknown(need.unit)));
                is_complete &= is_unknowable;
            }
            calendars.push(calendar);
        }
        let mut needs = Need::sum(needs);
        if needs.iter().any(|need| need.max != Some(Amount::ZERO)) {
            needs.retain(|need| need.max != Some(Amount::ZERO));
        }
        if needs.is_empty() {
            needs.push(Need::unknown(None));
        }
        let is_clear = needs.len() == 1 && !is_broken;
        let ordered = Ordered(self.items);
        let unit = needs[0].unit.clone();
        let mut given = |assignment: &Assignment| {
            let quantity = Quantity { amount: assignment.amount, unit: assignment.unit.clone().or(unit.clone()) };
            let amount = ordered.convert(&quantity, unit.as_ref());
            if amount.is_none() {
                let message = format!("{quantity} cannot be counted in the unit of the dose");
                notes.push(Diagnostic::new(&PACK_UNIT, self.items[0].path.as_str(), message));
            }
            Some((quantity, amount?))
        };
        let pack = match self.pack_size {
            Some(size) => given(size),
            None => ordered.pack_size().and_then(|size| Some((size.clone(), ordered.convert(size, unit.as_ref())?))),
        };
        let pack = pack.filter(|_| is_clear);
        let stock = match self.stock.map(given) {
            Some(Some((_, amount))) if is_clear => Some(Stock::of(amount, &calendars, first)?),
            Some(_) => Some(Stock::Unknown),
            None => match ordered.total(unit.as_ref(), pack.as_ref().map(|(_, size)| *size)).filter(|_| is_clear) {
                Some(amount) => Some(Stock::of(amount, &calendars, self.start().unwrap_or(first))?),
                None => None,
            },
        };
        if let Some((size, _)) = pack.as_ref().filter(|_| self.pack_size.is_some()) {
            notes.extend(ordered.shortage(Some(size)).filter(|_| ordered.shortage(None).is_none()));
            if self.pack_size.is_some_and(|size| size.unit.is_none()) && ordered.as_product(&needs[0]).is_some() {
                let message =
                    format!("a pack is taken to hold {size}; to count the product, give a unit, as in '20 tablet'");
                notes.push(Diagnostic::new(&PACK_UNIT, self.items[0].path.as_str(), message));
            }
        }
        for item in endless.iter().filter(|_| stock.is_none()) {
            let message = "this course has no end; give the number of days with --days";
            notes.push(Diagnostic::new(&DAYS_NEEDED, item.path.as_str(), message));
        }
        let line = |need: Need| {
            let need = if is_complete { need } else { Need::unknown(need.unit) };
            let prescribed =
                || self.prescribed_size(&need).map(|amount| (Quantity { amount, unit: need.unit.clone() }, amount));
            let (pack_size, size) = pack.clone().or_else(prescribed).unzip();
            let packs = size.and_then(|size| need.packs(size));
            let left_over = || {
                let rest = Amount::new(size?.checked_mul(packs?)?.decimal() - need.max?.decimal())?;
                let unit = pack_size.as_ref()?.unit.clone();
                let amount = ordered.convert(&Quantity { amount: rest, unit: need.unit.clone() }, unit.as_ref())?;
                Some(Quantity { amount: amount.normalized(), unit })
            };
            SupplyLine {
                item: self.items[0],
                doubts: doubt_codes(self.items.iter().copied()),
                packs,
                left_over: left_over(),
                as_product: ordered.as_product(&need),
                pack_size,
                need,
                window: if is_complete { whole } else { None },
                stock,
            }
        };
        Ok(needs.into_iter().map(line).collect())
    }

    /// The first day of the course, or of the order where the course began before it.
    fn start(&self) -> Option<NaiveDate> {
        let regimens = || self.items.iter().filter_map(|item| item.regimen());
        let start = regimens().map(|regimen| regimen.start().map(|start| start.local().date())).min()??;
        let issued = regimens().filter_map(|regimen| regimen.issued.as_ref()).map(|issued| issued.local().date()).min();
        Some(issued.map_or(start, |issued| issued.max(start)))
    }

    #[cfg_attr(not(feature = "erecepta"), expect(unused_variables))]
    fn prescribed_size(&self, need: &Need) -> Option<Amount> {
        #[cfg(feature = "erecepta")]
        if let crate::Content::Erecepta(document) = &self.document.content {
            return document.prescriptions().get(self.items[0].group)?.sound()?.pack_size(need.unit.as_ref());
        }
        None
    }
}
