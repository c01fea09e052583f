DIGIT [0-9]
%%
{DIGIT}+("."{DIGIT}*)? { return NUM; }
[-+*()] return yytext[0];
<STRING>[^"]+ ;
[ \n]+
