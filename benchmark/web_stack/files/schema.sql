create table products (id int primary key, name varchar(80) not null, cents int not null);
insert into products values (1, 'Teapot', 1900), (2, 'Cup', 450);
