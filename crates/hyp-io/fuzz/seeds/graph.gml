graph [
 directed 0
 node [ id 1 label "a &amp; b" ]
 node [ id 2 ]
 edge [ source 1 target 2 value 1.5 ]
]
