//! Reading files into typed columns, and looking at them: profiles, views and SQL.
