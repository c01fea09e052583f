%{ int depth; %}
%union { int value; }
%token <value> NUMBER "number"
%left '+' '-'
%right UMINUS
%start lines
%%
lines : %empty | lines expr '\n' { print($2); } | lines error '\n' ;
expr : NUMBER | expr '+' expr | '-' expr %prec UMINUS | '(' { depth++; } expr ')' ;
%%
int main(void) { return yyparse(); }
