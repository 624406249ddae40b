//! Options as JSON. One that no call takes is an error, since a misspelt option would be passed over in silence.

use std::{fmt::Display, str::FromStr};

use chmed::{
    Assignment, ConvertOptions, NaiveDate, ReadOptions, ScheduleOptions, Spelling, SupplyOptions, TextOptions,
    arguments::{self, MAX_DAYS},
    calendar::{SegmentTimes, Zone},
    model::json::Value,
};

use crate::Refusal;

type Taken<T> = Result<T, Refusal>;

pub struct Options(Value);

fn wrong(key: &str, cause: impl Display) -> Refusal {
    Refusal::wrong_option(format!("{key}: {cause}"))
}

fn scalar<'a>(key: &str, value: &'a Value) -> Taken<&'a str> {
    value.as_str().or(value.as_number()).ok_or_else(|| wrong(key, "expected a string or a number"))
}

impl Options {
    pub fn parse(json: &str) -> Taken<Self> {
        let options = json.parse::<Value>().ok().filter(|value| value.as_object().is_some());
        options.map(Self).ok_or_else(|| wrong("options", "expected an object"))
    }

    pub fn finish(&self) -> Taken<()> {
        match self.0.members().iter().find(|member| !member.value.is_null() && member.key() != "now") {
            Some(unknown) => Err(wrong(unknown.key(), "this call has no such option")),
            None => Ok(()),
        }
    }

    fn read<T, E: Display>(&mut self, key: &str, read: impl Fn(&str) -> Result<T, E>) -> Taken<Option<T>> {
        let value = self.0.take(key);
        if value.is_null() {
            return Ok(None);
        }
        read(scalar(key, &value)?).map(Some).map_err(|cause| wrong(key, cause))
    }

    pub fn optional<T: FromStr<Err: Display>>(&mut self, key: &str) -> Taken<Option<T>> {
        self.read(key, str::parse)
    }

    pub fn required<T: FromStr<Err: Display>>(&mut self, key: &str) -> Taken<T> {
        self.optional(key)?.ok_or_else(|| wrong(key, "it is required"))
    }

    pub fn flag(&mut self, key: &str) -> Taken<Option<bool>> {
        let value = self.0.take(key);
        if value.is_null() {
            return Ok(None);
        }
        value.as_bool().map(Some).ok_or_else(|| wrong(key, "expected true or false"))
    }

    pub fn is_on(&mut self, key: &str) -> Taken<bool> {
        Ok(self.flag(key)? == Some(true))
    }

    pub fn choice<T: Copy>(&mut self, key: &str, choices: &[(&str, T)]) -> Taken<Option<T>> {
        self.read(key, |given| {
            let names = || choices.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
            let found = choices.iter().find(|(name, _)| *name == given);
            found.map(|(_, choice)| *choice).ok_or_else(|| format!("expected one of {}", names()))
        })
    }

    fn pairs(&mut self, key: &str) -> Taken<Vec<(String, Value)>> {
        let value = self.0.take(key);
        if !value.is_null() && value.as_object().is_none() {
            return Err(wrong(key, "expected keys with values"));
        }
        Ok(value.members().iter().map(|member| (member.key().to_owned(), member.value.clone())).collect())
    }

    pub fn start(&mut self) -> Taken<Option<NaiveDate>> {
        self.read("start", arguments::date)
    }

    /// `start`, or else the day that it is `now` in the zone.
    pub fn first_day(&mut self, zone: Zone) -> Taken<NaiveDate> {
        let today = self.optional("now")?.and_then(|seconds| zone.date_at(seconds));
        self.start()?.or(today).ok_or_else(|| wrong("start", "it is required"))
    }

    fn days(&mut self) -> Taken<Option<u32>> {
        self.read("days", |text| {
            let days = text.parse().ok().filter(|days| (1..=MAX_DAYS).contains(days));
            days.ok_or_else(|| format!("expected a whole number from 1 to {MAX_DAYS}"))
        })
    }

    /// One amount, or one for each medicament that is named.
    fn assignments(&mut self, key: &str, read: fn(&str) -> Result<Assignment, String>) -> Taken<Vec<Assignment>> {
        if self.0[key].as_object().is_none() {
            return Ok(self.read(key, read)?.into_iter().collect());
        }
        let mut assignments = Vec::new();
        for (medicament, amount) in self.pairs(key)? {
            let mut assignment = read(scalar(key, &amount)?).map_err(|cause| wrong(key, cause))?;
            assignment.medicament = Some(medicament);
            assignments.push(assignment);
        }
        Ok(assignments)
    }

    pub fn reading(&mut self) -> Taken<ReadOptions> {
        let mut options = ReadOptions::default();
        options.from = self.optional("from")?;
        options.language = self.optional("lang")?;
        if self.is_on("typed")? {
            let language = options.language.and_then(|language| language.code().parse().ok());
            options.from = Some(chmed::Format::Text(language.ok_or_else(|| wrong("lang", "it is required"))?));
        }
        options.unit = self.read("unit", arguments::unit)?;
        for (medicament, code) in self.pairs("units")? {
            let code = arguments::unit(scalar("units", &code)?).map_err(|cause| wrong("units", cause))?;
            options.units.push((medicament, code));
        }
        options.reads_text = self.is_on("readText")?;
        Ok(options)
    }

    pub fn text(&mut self) -> Taken<TextOptions> {
        let mut options = TextOptions::default();
        options.language = self.optional("lang")?;
        options.style = self.optional("style")?.unwrap_or_default();
        options.start = self.start()?;
        Ok(options)
    }

    pub fn converting(&mut self) -> Taken<ConvertOptions> {
        let spellings = [("json", Spelling::Json), ("xml", Spelling::Xml), ("qr-string", Spelling::QrString)];
        let mut options = ConvertOptions::default();
        options.allow_loss = self.is_on("allowLoss")?;
        options.spelling = self.choice("spelling", &spellings)?.unwrap_or_default();
        options.language = self.optional("lang")?;
        options.start = self.start()?;
        options.segments = self.optional::<SegmentTimes>("segments")?.map(|times| times.0);
        options.settings = self.pairs("settings")?;
        if let Some((pointer, _)) = options.settings.iter().find(|(pointer, _)| !pointer.starts_with('/')) {
            return Err(wrong("settings", format!("expected a pointer such as /patient/lng, found `{pointer}`")));
        }
        Ok(options)
    }

    pub fn scheduling(&mut self) -> Taken<(NaiveDate, ScheduleOptions)> {
        let mut options = ScheduleOptions::default();
        options.days = self.days()?.unwrap_or(options.days);
        options.zone = self.optional("zone")?.unwrap_or_default();
        Ok((self.first_day(options.zone)?, options))
    }

    pub fn supplying(&mut self) -> Taken<(NaiveDate, SupplyOptions)> {
        let mut options = SupplyOptions::default();
        options.days = self.days()?;
        options.zone = self.optional("zone")?.unwrap_or_default();
        options.pack_sizes = self.assignments("packSize", arguments::pack_size)?;
        options.stocks = self.assignments("stock", arguments::assignment)?;
        Ok((self.first_day(options.zone)?, options))
    }
}
