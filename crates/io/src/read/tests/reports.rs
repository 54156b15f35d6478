//! Tables that were laid out for people: several header rows, subtotals, merged and hidden cells.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::archives::zip;
use super::*;

#[test]
fn the_rows_of_a_header_are_joined() {
    let data = "Oslo,1,20,3,40\nRome,5,60,7,80\nLima,9,10,11,12\n";
    let wanted = format!("city,Web units,Web sales,Shop units,Shop sales\n{data}");
    for header in [
        "city,Web,Web,Shop,Shop\ncity,units,sales,units,sales\n",
        ",Web,,Shop,\ncity,units,sales,units,sales\n",
        "Report\n\ncity,Web,,Shop,\n,units,sales,units,sales\n",
        ",Web,Web,Shop,Shop\n,units,sales,units,sales\ncity,,,,\n",
    ] {
        csv(format!("{header}{data}")).is(&wanted).is_sure().says("a header of");
    }
    csv(format!(",Web,,Shop,\ncity,2023,2024,2023,2024\n{data}"))
        .is(&format!("city,Web 2023,Web 2024,Shop 2023,Shop 2024\n{data}"));
    csv(format!(",Old,,,New\n,Web,,Shop,Web\ncity,in,out,in,in\n{data}"))
        .is(&format!("city,Old Web in,Old Web out,Old Shop in,New Web in\n{data}"));
    let amounts = "name,a,b\nAnn,2000,1950\nBo,1,2\nCy,3,4\n";
    csv(amounts.replace('\n', ",\n")).is(amounts);
    let prices = "2024-01-01,1.5,7\n2024-01-02,2.5,8\n2024-01-03,3.5,9\n";
    csv(format!("Price,Close,Volume\nTicker,ABC,ABC\nDate,,\n{prices}")).is(&format!("Date,Close,Volume\n{prices}"));
}

#[test]
fn a_model_keeps_the_names_that_it_knows() {
    let expected = Expected { types: [("Web".into(), ColumnType::Number)].into(), ..Expected::default() };
    let file = Bytes::new("a.csv", "n,Web,Web\nn,units,sales\n1,2,3\n4,5,6\n7,8,9\n");
    let (table, reading) = crate::read_like(&[&file], &ReadOptions::default(), &expected, &mut |_| {}).unwrap();
    Outcome { table, reading }.is("n,Web,Web_2\n1,2,3\n4,5,6\n7,8,9\n");
}

#[test]
fn the_questions_of_a_survey_are_no_answers() {
    let answers = "1,good,4\n2,poor,2\n3,good,5\n";
    let ids = r#""{""ImportId"":""id""}","{""ImportId"":""QID1""}","{""ImportId"":""QID2""}""#;
    csv(format!("id,Q1,Q2\nResponse ID,How was it?,How likely are you to come again?\n{ids}\n{answers}"))
        .is(&format!("id,Q1,Q2\n{answers}"))
        .is_sure();
    csv(format!("id,Q1,Q2\n,How was it?,Would you come again?\n{answers}")).is(&format!("id,Q1,Q2\n{answers}"));
    let answers = "1,good,Tea,\n2,poor,,Jam\n3,good,Tea,Jam\n";
    csv(format!("Respondent,How was it?,Bought,\n,Response,Tea,Jam\n{answers}"))
        .is(&format!("Respondent,How was it?,Bought Tea,Bought Jam\n{answers}"));
}

#[test]
fn two_columns_may_have_a_title_or_units() {
    let data = "2024-03-01,1.5\n2024-03-02,2.5\n2024-03-03,3.5\n";
    let wanted = format!("Datum,Betrag\n{data}");
    for title in ["Konto,Giro\n", "Name,Ann Lee\nSaldo,12.5\nZeitraum,März\n"] {
        let text = format!("{title}{wanted}");
        let found = csv(&text);
        found.is(&wanted).doubts(&["taken for a title"]);
        csv_with(&text, &found.options_after("It is a title")).is(&wanted).is_sure();
    }
    csv(format!("Datum,Betrag\nday,EUR\n{data}")).is(&wanted).is_sure();
    csv("item,weight\nname,kg\ntea,1\njam,2\n").is("item,weight\ntea,1\njam,2\n").is_sure();
    let absent = "name,score\nAnn,absent\nBo,1\nCy,3\n";
    csv(absent).is(absent);
}

#[test]
fn words_that_might_be_data_are_doubted() {
    let text = "pupil,a,b\nAnn,absent,ill\nBo,1,2\nCy,3,4\n";
    let found = csv(text);
    found.doubts(&["Line 2", "part of the header"]);
    csv_with(text, &found.options_after("It is data")).is(text);
    csv("okapi\ncat\ndog\ncat\ndog\n").doubts(&["“okapi”", "header row to 0"]);
    csv("label\ncat\ndog\ncat\ndog\n").is_sure();
    let baskets = format!("Corner shop sales\n{}", "tea,jam\njam\noats,tea,jam\n".repeat(8));
    let found = csv_with(&baskets, r#"{"format": "items"}"#);
    found.doubts(&["“Corner shop sales”"]);
    assert_eq!(csv_with(&baskets, &found.options_after("It is data")).is_sure().table.rows(), 25);
}

#[test]
fn a_row_is_a_total_because_it_adds_up() {
    let (north, south) = ("North,tea,10\nNorth,jam,25\n", "South,tea,7\n");
    let wanted = format!("region,item,sales\n{north}{south}");
    for [first, second, all] in [
        ["North Total,,35", "South Total,,7", "Grand Total,,42"],
        [",Subtotal,35", ",Subtotal,7", "Total:,,42"],
        ["Summe North,,35", "Summe South,,7", "合计,,42"],
    ] {
        let text = format!("region,item,sales\n{north}{first}\n{south}{second}\n{all}\n");
        let found = csv(&text);
        found.is(&wanted).is_sure().says("3 rows of totals left out");
        assert_eq!(csv_with(&text, &found.options_after("Keep the totals")).table.rows(), 6);
    }
    csv("a;b\nx;1.200,5\ny;0,25\nTotal;1.200,75\n").is("a,b\nx,1200.5\ny,0.25\n");
    csv("a,b,c\nx,1,5\ny,2,6\nz,4,7\n,7,18\n").is("a,b,c\nx,1,5\ny,2,6\nz,4,7\n");

    csv("a,b\nx,1\ny,3\nTotal,4\nAverage,2\n").is("a,b\nx,1\ny,3\n").says("2 rows of totals");

    let fuel = "brand,litres\nShell,30\nEsso,31\nTotal,35\n";
    let found = csv(fuel);
    found.is(fuel).doubts(&["Line 4", "kept as data"]);
    csv_with(fuel, &found.options_after("It is data")).is(fuel).is_sure();
    csv_with(fuel, &found.options_after("Leave it out")).is("brand,litres\nShell,30\nEsso,31\n").is_sure();
    let often = format!("{fuel}{}", "Aral,20\nTotal,20\n".repeat(200));
    csv(&often).is(&often).is_sure();
}

/// A cell that starts with `=` is a formula with the result 0. `marks` go after the cells.
fn xlsx(rows: &[Vec<String>], hidden_row: usize, marks: &str) -> Vec<u8> {
    let cell = |row: usize, column: usize, text: &str| {
        let name = format!("{}{row}", char::from(b'A' + column as u8));
        match text.strip_prefix('=') {
            Some(formula) => format!(r#"<c r="{name}"><f>{formula}</f><v>0</v></c>"#),
            None if text.is_empty() => String::new(),
            None if text.parse::<f64>().is_ok() => format!(r#"<c r="{name}"><v>{text}</v></c>"#),
            None => format!(r#"<c r="{name}" t="inlineStr"><is><t>{text}</t></is></c>"#),
        }
    };
    let row = |(cells, row): (&Vec<String>, usize)| {
        let cells: String = cells.iter().enumerate().map(|(column, text)| cell(row, column, text)).collect();
        format!(r#"<row r="{row}" hidden="{}">{cells}</row>"#, u8::from(row == hidden_row))
    };
    let rows: String = rows.iter().zip(1..).map(row).collect();
    let links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind, target| {
        format!(r#"<Relationships><Relationship Id="a" Type="{links}/{kind}" Target="{target}"/></Relationships>"#)
    };
    let sheets = r#"<sheets><sheet name="S" sheetId="1" r:id="a"/></sheets><calcPr fullCalcOnLoad="1"/>"#;
    zip(&[
        ("[Content_Types].xml", "<Types/>".into()),
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", format!(r#"<workbook xmlns:r="{links}">{sheets}</workbook>"#)),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/s.xml")),
        ("xl/worksheets/s.xml", format!("<worksheet><sheetData>{rows}</sheetData>{marks}</worksheet>")),
    ])
}

/// A hidden sheet comes first.
fn ods(rows: &[Vec<String>], hidden_row: usize) -> Vec<u8> {
    let cell = |text: &String| match text.parse::<f64>() {
        Ok(_) => format!(r#"<table:table-cell office:value-type="float" office:value="{text}"/>"#),
        Err(_) => format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>"),
    };
    let row = |(cells, row): (&Vec<String>, usize)| {
        let visibility = if row == hidden_row { "filter" } else { "visible" };
        let cells: String = cells.iter().map(cell).collect();
        format!(r#"<table:table-row table:visibility="{visibility}">{cells}</table:table-row>"#)
    };
    let (lists, rows) = (row((&vec!["k".into()], 1)), rows.iter().zip(1..).map(row).collect::<String>());
    let content = format!(
        r#"<style:style style:name="off"><style:table-properties table:display="false"/></style:style>
           <table:table table:name="Lists" table:style-name="off">{lists}</table:table>
           <table:table table:name="S">{rows}</table:table>"#
    );
    zip(&[("content.xml", content)])
}

fn cells(text: &str) -> Vec<Vec<String>> {
    text.lines().map(|line| line.split(',').map(String::from).collect()).collect()
}

#[test]
fn a_merged_amount_counts_once_and_a_merged_key_is_repeated() {
    let merges = r#"<mergeCells><mergeCell ref="A2:A3"/><mergeCell ref="C2:C3"/></mergeCells>"#;
    let book = xlsx(&cells("order,item,paid\n1,tea,90\n,jam,\n2,tea,10"), 0, merges);
    let found = csv(&book);
    found.is("order,item,paid\n1,tea,90\n1,jam,\n2,tea,10\n").says("1 merged number counted once");
    csv_with(&book, &found.options_after("Repeat merged numbers"))
        .is("order,item,paid\n1,tea,90\n1,jam,90\n2,tea,10\n");
}

#[test]
fn formulas_that_were_never_calculated_are_missing() {
    csv(xlsx(&cells("a,b,twice\n1,2,=2*A2\n3,4,=2*A3"), 0, "")).is("a,b,twice\n1,2,\n3,4,\n").doubts(&["“twice”"]);
}

#[test]
fn what_is_hidden_is_said_and_can_be_left_out() {
    let text = "a,b,c\n1,2,3\n4,5,6\n7,8,9\n";
    for (book, words, shown) in [
        (
            xlsx(&cells(text), 3, r#"<col min="2" max="2" hidden="1"/>"#),
            "1 hidden row and 1 hidden column",
            "a,c\n1,3\n7,9\n",
        ),
        (ods(&cells(text), 3), "1 hidden row included", "a,b,c\n1,2,3\n7,8,9\n"),
    ] {
        let found = csv(&book);
        found.is(text).says(words).doubts(&["hidden"]);
        csv_with(&book, &found.options_after("Leave them out")).is(shown).is_sure().says("left out");
    }
}

#[test]
fn random_tables_come_back_from_every_layout_and_format() {
    for seed in 0..300 {
        let random = &mut Random::seed_from_u64(seed);
        let names = ["region", "item", "Web units", "Web sales", "Shop units", "Shop sales"];
        let mut groups: Vec<Vec<Vec<String>>> = Vec::new();
        for region in &["East", "North", "South", "West"][..random.random_range(2..=4)] {
            let rows = *[2, 3, 8, 120].choose(random).unwrap();
            let row = |_| {
                let labels = [*region, *["tea", "jam", "oats", "Total Care"].choose(random).unwrap()].map(String::from);
                labels.into_iter().chain((0..4).map(|_| random.random_range(1..1800).to_string())).collect()
            };
            groups.push((0..rows).map(row).collect());
        }
        let lines = |rows: &[Vec<String>]| rows.iter().map(|row| row.join(",") + "\n").collect::<String>();
        let wanted = format!("{}\n{}", names.join(","), lines(&groups.concat()));

        let plain = names.join(",");
        let header = [
            &plain,
            &format!("{plain}\n,,pcs,EUR,pcs,EUR"),
            "region,item,Web,Web,Shop,Shop\nregion,item,units,sales,units,sales",
            ",,Web,,Shop,\nregion,item,units,sales,units,sales",
        ];
        let mut report = format!("{}{}\n", ["", "Sales\n\n"].choose(random).unwrap(), header.choose(random).unwrap());
        let total = |label: &str, rows: &[Vec<String>]| {
            let sum = |at: usize| rows.iter().map(|row| row[at].parse::<u32>().unwrap()).sum::<u32>().to_string();
            format!("{label},,{}\n", [2, 3, 4, 5].map(sum).join(","))
        };
        let has_subtotals = random.random();
        for rows in &groups {
            report += &lines(rows);
            report.extend(Some(total(&format!("{} Total", rows[0][0]), rows)).filter(|_| has_subtotals));
        }
        report.extend(Some(total("Grand Total", &groups.concat())).filter(|_| random.random()));
        report += ["", "\nSource: the shops\n"].choose(random).unwrap();

        // In parts, the region is in the folder's name, and so comes last.
        let part = |rows: &Vec<Vec<String>>, is_json: bool| {
            let member = |(name, cell): (&&str, &String)| format!("{name:?}: {cell:?}");
            let line = |row: &Vec<String>| match is_json {
                true => format!("{{{}}}\n", names.iter().zip(row).skip(1).map(member).collect::<Vec<_>>().join(",")),
                false => row[1..].join(",") + "\n",
            };
            let (ending, header) = if is_json { ("json", String::new()) } else { ("csv", names[1..].join(",") + "\n") };
            (
                format!("t/region={}/part-00000.{ending}", rows[0][0]),
                header + &rows.iter().map(line).collect::<String>(),
            )
        };
        let parts = |is_json| {
            let parts: Vec<_> = groups.iter().map(|rows| part(rows, is_json)).collect();
            zip(&parts.iter().map(|(name, content)| (name.as_str(), content)).collect::<Vec<_>>())
        };
        let content = match seed % 6 {
            0 => report.clone().into_bytes(),
            1 => report.replace(',', "\t").replace('\n', "\r\n").into_bytes(),
            2 => xlsx(&cells(&report), 0, ""),
            3 => ods(&cells(&report), 0),
            format => parts(format == 4),
        };
        let found = csv(content);
        let columns = names.map(|name| found.table.column(name).unwrap_or_else(|_| panic!("{report:.300}")).clone());
        assert_eq!(found.is_sure().table.columns().len(), names.len(), "seed {seed}");
        assert_eq!(crate::to_csv(&Table::new(columns.into()).unwrap(), CsvStyle::Exact), wanted, "seed {seed}");
    }
}
