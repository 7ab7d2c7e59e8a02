import sage.all
