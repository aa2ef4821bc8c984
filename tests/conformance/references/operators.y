/* Prints the tree of each argument, or "error". The test fills in the two other comments. */
%{
#include <stdio.h>
int yylex(void);
static void yyerror(const char *message) {}
static const char *next;
static char *tree;
%}
%define api.value.type {char *}
/* levels */
%%
text: e { tree = $1; };
e: /* alternatives */;
%%
int yylex(void) {
    asprintf(&yylval, "\"%c\"", *next);
    return *next ? *next++ : 0;
}

int main(int count, char **texts) {
    for (int index = 1; index < count; index++) {
        next = texts[index];
        puts(yyparse() ? "error" : tree);
    }
}
