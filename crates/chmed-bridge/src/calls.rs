//! Each call is one method of `chmed::Document`.

use chmed::{DiffOptions, Report, Strictness, calendar::Zone, model::json::Value, object};

use crate::{Answer, Document, Refusal, options::Options, shapes};

type Called = Result<Answer, Refusal>;

impl Document {
    /// Answers the call of that name.
    pub fn call(&self, name: &str, options: &str) -> Called {
        let mut options = Options::parse(options)?;
        let call = match name {
            "head" => head,
            "sentences" => sentences,
            "describe" => describe,
            "listing" => listing,
            "outline" => outline,
            "validate" => validate,
            "convert" => convert,
            "schedule" => schedule,
            "csv" => csv,
            "icalendar" => icalendar,
            "pillBox" => pill_box,
            "supply" => supply,
            "figures" => figures,
            #[cfg(feature = "paper")]
            "print" => print,
            #[cfg(feature = "paper")]
            "qrCode" => qr_code,
            _ => return Err(Refusal::wrong_option(format!("there is no call `{name}`"))),
        };
        let answer = call(&self.0, &mut options);
        // Where an option is misspelt, that may be the cause of a refusal.
        match answer {
            Err(refusal) if refusal.is_wrong_option() => Err(refusal),
            _ => options.finish().and(answer),
        }
    }

    /// What has changed from this document to a newer one.
    pub fn diff(&self, newer: &Self, options: &str) -> Called {
        let mut given = Options::parse(options)?;
        let mut options = DiffOptions::default();
        options.language = given.optional("lang")?;
        let first = given.first_day(Zone::default())?;
        given.finish()?;
        let diff = self.0.diff(&newer.0, first, &options)?;
        Ok(Answer::worded(&diff, diff.to_text()?))
    }
}

fn head(document: &chmed::Document, _: &mut Options) -> Called {
    let language = document.language().map(|language| language.to_string());
    let fields = object([("format", document.format().name().into()), ("language", language.into())]);
    Ok(Answer::new(fields, &document.findings().to_vec().into(), !document.has_broken_item()))
}

fn sentences(document: &chmed::Document, options: &mut Options) -> Called {
    let sentences = document.sentences(&options.text()?)?;
    let fields = object([("value", sentences.texts().into_iter().collect())]);
    Ok(Answer::new(fields, &Default::default(), sentences.is_complete()))
}

fn describe(document: &chmed::Document, options: &mut Options) -> Called {
    Ok(Answer::report(&document.sentences(&options.text()?)?))
}

fn listing(document: &chmed::Document, options: &mut Options) -> Called {
    Ok(Answer::made(document.listing(&options.text()?)?))
}

fn outline(document: &chmed::Document, options: &mut Options) -> Called {
    let outline = document.outline(&options.text()?)?;
    Ok(Answer::for_people(shapes::outline(&outline.value), &outline.findings, outline.is_complete))
}

fn validate(document: &chmed::Document, options: &mut Options) -> Called {
    let strictness = if options.is_on("strict")? { Strictness::Warnings } else { Strictness::Errors };
    Ok(Answer::report(&document.validate(strictness)))
}

fn convert(document: &chmed::Document, options: &mut Options) -> Called {
    let converted = document.convert(options.required("to")?, &options.converting()?)?;
    Ok(Answer::worded(&converted, converted.to_pretty_text()))
}

fn schedule(document: &chmed::Document, options: &mut Options) -> Called {
    let (first, days) = options.scheduling()?;
    Ok(Answer::report(&document.schedule(first, &days)?))
}

fn csv(document: &chmed::Document, options: &mut Options) -> Called {
    let (first, days) = options.scheduling()?;
    Ok(Answer::made(document.schedule(first, &days)?.to_csv()?))
}

fn icalendar(document: &chmed::Document, options: &mut Options) -> Called {
    let mut reminders = chmed::ReminderOptions::default();
    reminders.language = options.optional("lang")?;
    reminders.segments = options.optional("segments")?.unwrap_or_default();
    reminders.has_alarms = options.flag("alarms")?.unwrap_or(reminders.has_alarms);
    let (first, days) = options.scheduling()?;
    Ok(Answer::made(document.schedule(first, &days)?.to_icalendar(&reminders)?))
}

fn pill_box(document: &chmed::Document, options: &mut Options) -> Called {
    let (language, (first, days)) = (options.optional("lang")?, options.scheduling()?);
    let schedule = document.schedule(first, &days)?;
    let fields = shapes::pill_box(&schedule.pill_box(language)?);
    Ok(Answer::for_people(fields, schedule.findings(), schedule.is_complete()))
}

fn supply(document: &chmed::Document, options: &mut Options) -> Called {
    let (language, (first, known)) = (options.optional("lang")?, options.supplying()?);
    let supply = document.supply(first, &known)?;
    Ok(Answer::worded(&supply, supply.to_text(language)?))
}

fn figures(document: &chmed::Document, options: &mut Options) -> Called {
    let figures = document.figures(options.first_day(Zone::default())?);
    let rows = figures.iter().map(|own| own.as_ref().map_or_else(Value::default, chmed::Figures::to_value));
    Ok(Answer::new(object([("value", rows.collect())]), &Default::default(), !document.has_broken_item()))
}

#[cfg(feature = "paper")]
fn print(document: &chmed::Document, given: &mut Options) -> Called {
    let mut options = chmed::PrintOptions::default();
    (options.language, options.also) = (given.optional("lang")?, given.optional("also")?);
    options.is_large = given.is_on("large")?;
    Ok(Answer::file(document.print(&options)?))
}

#[cfg(feature = "paper")]
fn qr_code(document: &chmed::Document, options: &mut Options) -> Called {
    let picture = options.choice("picture", &[("png", chmed::Picture::Png), ("svg", chmed::Picture::Svg)])?;
    Ok(Answer::file(document.qr_code(picture.unwrap_or_default())?))
}
