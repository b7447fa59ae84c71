use crate::products;

fn saved(table: &str, chosen: &[usize]) -> String {
    let mut out = Vec::new();
    let results = [("score", vec![-0.5; chosen.len()])];
    products(table).unwrap().rows.write_csv(&mut out, chosen, &results).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn chosen_rows_keep_their_columns_with_plain_numbers() {
    let table = "Product;revenue;all;code;Score\nThé, vert;1.234,5 €;0,5;007;old\nb;-2;1;010;\nc;3;1;011;";
    assert_eq!(
        saved(table, &[0, 1]),
        "\u{feff}Product,revenue,all,code,score\n\"Thé, vert\",1234.5,0.5,007,-0.5\nb,-2,1,010,-0.5\n"
    );
}

#[test]
fn no_text_becomes_a_formula() {
    let table = "product,revenue,all,=A1\n=1+1,1,1,@SUM(A1)\n-2,1,1,a;+B2\n";
    assert_eq!(
        saved(table, &[0, 1]),
        "product,revenue,all,'=A1,score\n'=1+1,1,1,'@SUM(A1),-0.5\n'-2,1,1,a;'+B2,-0.5\n"
    );
}
