# Writes the R files beside it.
d <- data.frame(id=1:4, dose=factor(c("low","high",NA,"mid"), c("low","mid","high")), sex=factor(c("m","f","f","m")),
  ill=c(TRUE,FALSE,NA,TRUE), n=c(1L,NA,3L,4L), weight=c(1.5,NA,2.25,70), town=c("Århus","東京",NA,"x"), code=as.character(c(11L,NA,13L,14L)),
  onset=as.Date(c("2024-03-25",NA,"1950-01-01","2024-03-27")), seen=as.POSIXct(c("2024-03-25 00:30",NA,"2024-03-26 12:00","2024-03-27 23:00"),tz="Asia/Tokyo"))
d$smokes <- structure(c(1,2,9,1), labels=c(Never=1,Daily=2,Refused=9), na_values=9, label="Smokes tobacco", class=c("haven_labelled_spss","haven_labelled","vctrs_vctr","double"))
d$stay <- as.difftime(c(1,2,3,4),units="days"); d$visits <- list(1,2:3,4,5)
saveRDS(d,"study.rds")
study <- d; towns <- data.frame(people=c(10,20),row.names=c("Ashe","Bath")); f <- function(x) x+1; save(f,towns,study,file="workspace.RData")
saveRDS(list(linelist=towns, dna=as.raw(1:3)), "with_bytes.rds")
# Laid out as the package sf does. The first area has a hole, and the last has two parts.
ring <- function(x, y, w, h) cbind(x + c(0,w,w,0,0), y + c(0,0,h,h,0)) + 0
sfg <- function(kind, x) structure(x, class=c("XY", kind, "sfg"))
sf <- function(d, crs, ...) { d$geom <- structure(list(...), crs=structure(crs, class="crs"), class=c("sfc_GEOMETRY", "sfc"))
  structure(d, sf_column="geom", class=c("sf", "data.frame")) }
wgs <- 'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]'
areas <- sf(data.frame(name=c("A","B","C"), x=1:3, y=1:3, cases=c(9,1,2), population=c(100,120,90)), list(input="WGS 84", wkt=wgs),
  sfg("POLYGON", list(ring(10,50,4,3), ring(11,51,1,1))), sfg("POLYGON", list(ring(14,50,2,3))), sfg("MULTIPOLYGON", list(list(ring(16,50,1,3)), list(ring(20,50,1,2)))))
wells <- sf(data.frame(cases=1:2), list(epsg=27700L, proj4string=""), sfg("POINT", c(4e5,3e5)), sfg("POINT", c(4e5,31e4)))
river <- sf(data.frame(name="R"), list(epsg=NA_integer_, proj4string=""), sfg("LINESTRING", ring(0,0,1,1)))
save(areas, wells, river, file="shapes.RData")
