//! Files of optima give the costs of the right column, or ask which it is.

use smtwt_formats::{Decimal, KnownCosts, ReadErrorKind, ReadOption, ReadOptions, References};

fn read(file: &str, column: Option<&str>) -> Result<String, String> {
    let known = KnownCosts::read(file.as_bytes(), column, &ReadOptions::default())
        .map_err(|error| error.to_string())?;
    let row = |row: &smtwt_formats::KnownCost| {
        format!("{}={}", row.instance.as_deref().unwrap_or_default(), row.cost)
    };
    Ok(known.rows.iter().map(row).collect::<Vec<_>>().join(" "))
}

#[test]
fn the_costs_are_found_in_any_ordinary_table() {
    for file in [
        "instance,optimum\na,2800\nb,4600\n",
        "instance,n,objective\na,4,2800\nb,4,4600\n",
        "instance,LB,UB,time (s)\na,1500,2800,3\nb,2000,4600,9\n",
        "Optima\n\nOptimum;Jobs;Instance\n2.800,0;40;a\n4600;40;b",
        ",name,cost,optimal\n0,a,2800,1\n1,b,4600,0\n",
        "instance,optimal,best known\na,yes,2800*\nb,no,4600\nc,no,-\n",
        "Best results\nInstance\tOptimal value\n-----------\na\t\t2800\nb\t\t4600\n-----------\nThese were found in October, by hand.\n",
        "Instance Optimal value\na 2800\n\nInstance Optimal value\nb 4600\n\nLast updated on 3 May 2012\n",
        "| Instanz | Optimum |\n|---|---|\n| a | 2800 |\n| b | 4600 |\n",
        "instance,a,b\noptimum,2800,4600\n",
        "case,n,f\na,4,2800\nb,4,4600\n",
        "a 2800\nb 4600",
        "# optima\na\t\t2800\nb\t4600",
    ] {
        assert_eq!(read(file, None), Ok("a=2800 b=4600".into()), "{file}");
    }
    for file in [
        " 913\r\n 1225 0\n \n",
        "optimum\n913\n1225\n0",
        "n,optimum\n40,913\n40,1225\n40,0",
        "913,1225,0",
    ] {
        assert_eq!(read(file, None), Ok("=913 =1225 =0".into()), "{file}");
    }
    assert_eq!(read("1 913\n2 0", None), Ok("1=913 2=0".into()));
}

#[test]
fn where_several_columns_could_be_the_costs_the_user_names_one() {
    for (file, column) in [
        ("instance,GA,SA\na,2900,2800", "sa"),
        ("instance,best GA,best SA\na,2900,2800", "best SA"),
        ("a,4,2800", "3"),
    ] {
        let error = KnownCosts::read(file.as_bytes(), None, &ReadOptions::default()).unwrap_err();
        assert_eq!(error.kind(), ReadErrorKind::Needs(ReadOption::Columns), "{file}");
        assert_eq!(read(file, Some(column)), Ok("a=2800".into()));
    }
}

#[test]
fn a_broken_cost_is_refused_with_its_line() {
    for (file, cause) in [
        ("instance,size,optimum\na,small,n/a\nb,50,7", "line 2: `n/a` is not a cost"),
        ("12\nn/a\n", "line 2: `n/a` is not a cost"),
        ("instance,optimum\na,2,5\n", "line 2: its 3 values do not match"),
        ("instance;optimum\na;2.800", "line 2: `2.800` could be 2.8 or 2800"),
        ("instance,LB\na,1500", "none of `instance`, `LB` is headed as an optimum"),
    ] {
        assert!(read(file, None).unwrap_err().starts_with(cause), "{file}: {:?}", read(file, None));
    }
}

#[test]
fn references_tell_lists_from_tables() {
    let read = |text: &str| References::read(text.as_bytes());
    let cost = |digits| Decimal::new(digits, 0);
    assert_eq!(read("913 0"), Ok(References::InOrder(vec![cost(913), cost(0)])));
    assert_eq!(read("a,7\na,7"), Ok(References::ByName([("a".into(), cost(7))].into())));
    assert_eq!(read("a,1\na,2").unwrap_err().to_string(), "line 2: `a` already has another cost");
}
