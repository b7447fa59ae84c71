<worksheet><dimension ref="A1:C4"/><sheetData>
<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="inlineStr"><is><t>share</t></is></c><c r="C1" t="inlineStr"><is><t>no_purchase</t></is></c></row>
<row r="2"><c r="A2" t="inlineStr"><is><t>commuters</t></is></c><c r="B2"><v>0.3</v></c><c r="C2" s="0" t="n"><f>1+1</f><v>2</v></c></row>
<row r="3"><c r="A3" t="inlineStr"><is><t>students</t></is></c><c r="B3"><v>0.3</v></c><c r="C3" s="0" t="n"><f>1+1</f><v>2</v></c></row>
<row r="4"><c r="A4" t="inlineStr"><is><t>families</t></is></c><c r="B4"><v>0.3</v></c><c r="C4" s="0" t="n"><f>1+1</f><v>2</v></c></row>
</sheetData></worksheet>
