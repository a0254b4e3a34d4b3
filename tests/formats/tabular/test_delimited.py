import pytest

from tests.formats.reading import check, refuse


@pytest.mark.parametrize(
    ("text", "edges", "warning"),
    [
        ("a,b\nb,c\n", "a-b b-c", ""),
        ("1,2\n2,3\n", "1-2 2-3", ""),
        ("1, 2\n2, 3\n", "1-2 2-3", ""),
        ("1|b\nb|c\n", "1-b b-c", ""),
        ("Source;Target;Weight\nLee, A;b;0,5\nb;c;1,5\n", "Lee,_A-b b-c", "dropped 2 weights"),
        ('source,target\n"Lee, A", "say ""hi""" \n', 'Lee,_A-say_"hi"', ""),
        ("Weight,Target,Id,Source\n7,1,8,2\n7,2,9,3\n", "1-2 2-3", "dropped 2 weights"),
        ("Id\tTo\tFrom\n\t1\t2\n9\t2\t3\n", "1-2 2-3", ""),
        (",source,target\n0,a,b\n1,b,c\n", "a-b b-c", ""),
        (",0,1\n0,a,b\n1,b,c\n", "a-b b-c", "dropped"),
        (",0,1\n0,1,2\n1,2,3\n2,3,4\n", "1-2 2-3 3-4", "dropped"),
        ("Friends,,\nMade on,Monday,\n,,\nFROM,TO,\na,b,\n,,\nb,c,\n", "a-b b-c", ""),
        ("Friends,,\n\nfrom,to\na,b\n", "a-b", ""),
        ("sep=;\nsource;target\na;b\n", "a-b", ""),
        ("My friends\na,b\nb,c\n", "a-b b-c", ""),
        ("Gene A,Gene B\nx,y\ny,z\n", "x-y y-z", ""),
        ("node_1,node_2\n0,1\n1,2\n", "0-1 1-2", ""),
        ('"from","to"\n"1",5,6\n"2",6,7\n', "5-6 6-7", ""),
        ("u,v\na,b\nb,c\n", "a-b b-c", ""),
        ("a,b,weight\na,c,1\nb,c,2\n", "a-c b-c", "dropped"),
        ("v1,v2\nv2,v3\n", "v1-v2 v2-v3", ""),
        ("hero,villain,fights\na,b,3\nb,c,4\n", "a-b b-c", "dropped"),
        ("Ann,Bo\nCy,Di\n", "Ann-Bo Cy-Di", ""),
        ("a,b\nc,d\nd,e\n", "a-b c-d d-e", ""),
        ("a,b,NA\nc,d,2\nc,e,3\n", "a-b c-d c-e", "dropped"),
        ("0,1\na,b\nb,c\n", "a-b b-c", ""),
        ("strength,left,right\n0.5,a,b\n0.7,b,c\n", "a-b b-c", "dropped"),
        ("Source Name,Source,Target Name,Target\nAnn,1,Bo,2\nAnn,3,Bo,2\n", "1-2 2-3", ""),
        ("# source, target\n0,1\n1,2\n", "0-1 1-2", ""),
        ("#source,target\na,b\n", "a-b", ""),
        ("#a,b\nb,c\n#d,#a\n", "#a-b b-c #d-#a", ""),
        ("source,target\na,b\nsource,target\nb,c\n", "a-b b-c", ""),
        ('source,target,note\na,b,"one\n\n# two"\nb,c,\n', "a-b b-c", ""),
        ("2,1\n1,0\n", "1-2 0-1", ""),
        (",1,,2\n,2,,3\n", "1-2 2-3", ""),
    ],
)
def test_the_usual_forms_are_read(text, edges, warning):
    check(text, edges, warning)
    check(text, edges, warning, name="in.csv")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("source,target\na,b\nc,\n", 3, "needs two vertices"),
        ("hero,villain\na,b\nb,c\nc,a\n", 1, "a header or an edge"),
        ("nr,left,right\n1,1,2\n2,2,3\n", 1, "which columns"),
        (",2\n2,3\n", 1, "needs two vertices"),
        ("source,weight\na,1\nb,2\n", 1, "which columns"),
        ("a,b,c,\n0,1,1,a\n1,0,1,b\n1,1,0,c\n", 2, "line has 4 fields"),
        ("Id,Label\n1,a\n2,b\n", 1, "which columns"),
        ("1\t\t5\n2\t3\t5\n", 1, "needs two vertices"),
        ("1,2,5\n2,,5\n", 2, "needs two vertices"),
        ("a,\na,b\nb,c\n", 1, "needs two vertices"),
        ("source,target\nLee, A,b\n", 2, "put names in quotes"),
        ('source,target\n"a,b\nb,c\n', 2, "quoted field"),
        ("source,target\n", 1, "no edge"),
        ("1,2.0\n2,3.0\n", 1, "may be two vertices"),
        ("from,to\nBob,Zo\u00eb\nBob,Zoe\u0308\n", 3, "may be two vertices"),
    ],
)
def test_what_is_unclear_is_refused(text, line, cause):
    refuse(text, line, cause)
