"""The papers that the methods paragraphs name. Users paste these, so check each in a source."""

AALEN_JOHANSEN = (
    "Aalen OO, Johansen S. An empirical transition matrix for non-homogeneous Markov chains based "
    "on censored observations. Scand J Stat 1978;5:141–50."
)
ALTMAN = "Altman DG. Confidence intervals for the number needed to treat. BMJ 1998;317:1309–12."
ANSELIN = (
    "Anselin L. Local indicators of spatial association—LISA. Geographical Analysis 1995;27:93–115."
)
ARMITAGE = (
    "Armitage P. Tests for linear trends in proportions and frequencies. Biometrics 1955;11:375–86."
)
BENJAMINI = (
    "Benjamini Y, Hochberg Y. Controlling the false discovery rate: a practical and powerful "
    "approach to multiple testing. J R Stat Soc B 1995;57:289–300."
)
BRESLOW_DAY = (
    "Breslow NE, Day NE. Statistical Methods in Cancer Research. Vol I: The Analysis of "
    "Case-Control Studies. Vol II: The Design and Analysis of Cohort Studies. Lyon: IARC, 1980 and "
    "1987."
)
CONSORT = (
    "Hopewell S, Chan AW, Collins GS, et al. CONSORT 2025 statement: updated guideline for "
    "reporting randomised trials. PLoS Med 2025;22:e1004587."
)
COX = "Cox DR. Regression models and life-tables. J R Stat Soc B 1972;34:187–220."
DOBSON = (
    "Dobson AJ, Kuulasmaa K, Eberle E, Scherer J. Confidence intervals for weighted sums of "
    "Poisson parameters. Stat Med 1991;10:457–62."
)
FAY_FEUER = (
    "Fay MP, Feuer EJ. Confidence intervals for directly standardized rates: a method based on the "
    "gamma distribution. Stat Med 1997;16:791–801."
)
FLEISS_TYTUN_URY = (
    "Fleiss JL, Tytun A, Ury HK. A simple approximation for calculating sample sizes for comparing "
    "independent proportions. Biometrics 1980;36:343–6."
)
GRAMBSCH = (
    "Grambsch PM, Therneau TM. Proportional hazards tests and diagnostics based on weighted "
    "residuals. Biometrika 1994;81:515–26."
)
GRAY = (
    "Gray RJ. A class of K-sample tests for comparing the cumulative incidence of a competing "
    "risk. Ann Stat 1988;16:1141–54."
)
GREENLAND_ROBINS = (
    "Greenland S, Robins JM. Estimation of a common effect parameter from sparse follow-up data. "
    "Biometrics 1985;41:55–68."
)
HAN = (
    "Han J, Zhu L, Kulldorff M, et al. Using Gini coefficient to determining optimal cluster "
    "reporting sizes for spatial scan statistics. Int J Health Geogr 2016;15:27."
)
HENCKEL = (
    "Henckel L, Perković E, Maathuis MH. Graphical criteria for efficient total effect estimation "
    "via adjustment in causal linear models. J R Stat Soc B 2022;84:579–99."
)
HUANG = (
    "Huang L, Kulldorff M, Gregorio D. A spatial scan statistic for survival data. Biometrics "
    "2007;63:109–18."
)
KAKWANI = (
    "Kakwani N, Wagstaff A, van Doorslaer E. Socioeconomic inequalities in health: measurement, "
    "computation, and statistical inference. J Econometrics 1997;77:87–103."
)
KAPLAN_MEIER = (
    "Kaplan EL, Meier P. Nonparametric estimation from incomplete observations. J Am Stat Assoc "
    "1958;53:457–81."
)
KIM = (
    "Kim HJ, Fay MP, Feuer EJ, Midthune DN. Permutation tests for joinpoint regression with "
    "applications to cancer rates. Stat Med 2000;19:335–51."
)
KOOPMAN = (
    "Koopman PAR. Confidence intervals for the ratio of two binomial proportions. Biometrics "
    "1984;40:513–7."
)
KULLDORFF = "Kulldorff M. A spatial scan statistic. Commun Stat Theory Methods 1997;26:1481–96."
KULLDORFF_NORMAL = (
    "Kulldorff M, Huang L, Konty K. A scan statistic for continuous data based on the normal "
    "probability model. Int J Health Geogr 2009;8:58."
)
LASH = (
    "Lash TL, Fox MP, Fink AK. Applying Quantitative Bias Analysis to Epidemiologic Data. "
    "Springer, 2009."
)
LAWLESS = "Lawless JF. Negative binomial and mixed Poisson regression. Can J Stat 1987;15:209–25."
LIANG_ZEGER = (
    "Liang KY, Zeger SL. Longitudinal data analysis using generalized linear models. Biometrika "
    "1986;73:13–22."
)
LIN_WEI = (
    "Lin DY, Wei LJ. The robust inference for the Cox proportional hazards model. J Am Stat Assoc "
    "1989;84:1074–8."
)
LWANGA = "Lwanga SK, Lemeshow S. Sample Size Determination in Health Studies. Geneva: WHO, 1991."
HERNAN_ROBINS = (
    "Hernán MA, Robins JM. Causal Inference: What If. Boca Raton: Chapman & Hall/CRC; 2020."
)
AUSTIN_STUART = (
    "Austin PC, Stuart EA. Moving towards best practice when using inverse probability of "
    "treatment weighting (IPTW) using the propensity score to estimate causal treatment effects "
    "in observational studies. Stat Med 2015;34:3661–79."
)
MORENO_BETANCUR = (
    "Moreno-Betancur M, Latouche A, Menvielle G, Kunst AE, Rey G. Relative index of inequality and "
    "slope index of inequality: a structured regression framework for estimation. Epidemiology "
    "2015;26:518–27."
)
MACKENBACH = (
    "Mackenbach JP, Kunst AE. Measuring the magnitude of socio-economic inequalities in health: an "
    "overview of available measures illustrated with two examples from Europe. Soc Sci Med "
    "1997;44:757–71."
)
MANTEL_HAENSZEL = (
    "Mantel N, Haenszel W. Statistical aspects of the analysis of data from retrospective studies "
    "of disease. J Natl Cancer Inst 1959;22:719–48."
)
MARSHALL = (
    "Marshall RJ. Mapping disease and mortality rates using empirical Bayes estimators. Applied "
    "Statistics 1991;40:283–94."
)
MCNEMAR = (
    "McNemar Q. Note on the sampling error of the difference between correlated proportions or "
    "percentages. Psychometrika 1947;12:153–7."
)
MIETTINEN = "Miettinen O, Nurminen M. Comparative analysis of two rates. Stat Med 1985;4:213–26."
MYERS = (
    "Myers W, Patil GP, Joly K. Echelon approach to areas of concern in synoptic regional "
    "monitoring. Environ Ecol Stat 1997;4:131–52."
)
ORD_GETIS = (
    "Ord JK, Getis A. Local spatial autocorrelation statistics: distributional issues and an "
    "application. Geographical Analysis 1995;27:286–306."
)
RECORD = (
    "Benchimol EI, Smeeth L, Guttmann A, et al. The REporting of studies Conducted using "
    "Observational Routinely-collected health Data (RECORD) statement. PLoS Med 2015;12:e1001885."
)
RIEBLER = (
    "Riebler A, Sørbye SH, Simpson D, Rue H. An intuitive Bayesian spatial model for disease "
    "mapping that accounts for scaling. Stat Methods Med Res 2016;25:1145–65."
)
ROBINS_BRESLOW = (
    "Robins J, Breslow N, Greenland S. Estimators of the Mantel-Haenszel variance consistent in "
    "both sparse data and large-strata limiting models. Biometrics 1986;42:311–23."
)
ROYSTON_PARMAR = (
    "Royston P, Parmar MKB. Restricted mean survival time: an alternative to the hazard ratio for "
    "the design and analysis of randomized trials with a time-to-event outcome. BMC Med Res "
    "Methodol 2013;13:152."
)
SATO = (
    "Sato T. On the variance estimator for the Mantel-Haenszel risk difference. Biometrics "
    "1989;45:1323–4."
)
SATO_LIMITS = (
    "Sato T. Confidence limits for the common odds ratio based on the asymptotic distribution of "
    "the Mantel-Haenszel estimator. Biometrics 1990;46:71–80."
)
SIMEL = (
    "Simel DL, Samsa GP, Matchar DB. Likelihood ratios with confidence: sample size estimation for "
    "diagnostic test studies. J Clin Epidemiol 1991;44:763–70."
)
SPIEGELHALTER = (
    "Spiegelhalter DJ. Funnel plots for comparing institutional performance. Stat Med "
    "2005;24:1185–202."
)
STROBE = (
    "von Elm E, Altman DG, Egger M, et al. The Strengthening the Reporting of Observational "
    "Studies in Epidemiology (STROBE) statement: guidelines for reporting observational studies. "
    "PLoS Med 2007;4:e296."
)
TANGO = (
    "Tango T, Takahashi K. A flexibly shaped spatial scan statistic for detecting clusters. Int J "
    "Health Geogr 2005;4:11."
)
TANGO_RESTRICTED = (
    "Tango T. A spatial scan statistic with a restricted likelihood ratio. Japanese Journal of "
    "Biometrics 2008;29:75–95."
)
TIWARI = (
    "Tiwari RC, Clegg LX, Zou Z. Efficient interval estimation for age-adjusted cancer rates. Stat "
    "Methods Med Res 2006;15:547–69."
)
VANDERWEELE_DING = (
    "VanderWeele TJ, Ding P. Sensitivity analysis in observational research: introducing the "
    "E-value. Ann Intern Med 2017;167:268–74."
)
VAN_DER_ZANDER = (
    "van der Zander B, Liśkiewicz M, Textor J. Separators and adjustment sets in causal graphs: "
    "complete criteria and an algorithmic framework. Artif Intell 2019;270:1–40."
)
WALTHER = (
    "Walther G. Optimal and fast detection of spatial clusters with scan statistics. Ann Stat "
    "2010;38:1010–33."
)
OLIVEIRA = (
    "Oliveira FLP, Cançado ALF, de Souza G, Moreira GJP, Kulldorff M. Border analysis for spatial "
    "clusters. Int J Health Geogr 2018;17:5."
)
KULLDORFF_ELLIPTIC = (
    "Kulldorff M, Huang L, Pickle L, Duczmal L. An elliptic spatial scan statistic. Stat Med "
    "2006;25:3929–43."
)
WILSON = (
    "Wilson EB. Probable inference, the law of succession, and statistical inference. J Am Stat "
    "Assoc 1927;22:209–12."
)
ZOU = (
    "Zou G. A modified Poisson regression approach to prospective studies with binary data. Am J "
    "Epidemiol 2004;159:702–6."
)
KULLDORFF_SPACE_TIME = (
    "Kulldorff M, Athas WF, Feuer EJ, Miller BA, Key CR. Evaluating cluster alarms: a space-time "
    "scan statistic and brain cancer in Los Alamos, New Mexico. Am J Public Health 1998;88:1377–80."
)
KULLDORFF_PROSPECTIVE = (
    "Kulldorff M. Prospective time periodic geographical disease surveillance using a scan "
    "statistic. J R Stat Soc A 2001;164:61–72."
)
KULLDORFF_PERMUTATION = (
    "Kulldorff M, Heffernan R, Hartman J, Assunção R, Mostashari F. A space-time permutation scan "
    "statistic for disease outbreak detection. PLoS Med 2005;2:e59."
)
ABRAMS = (
    "Abrams AM, Kleinman K, Kulldorff M. Gumbel based p-value approximations for spatial scan "
    "statistics. Int J Health Geogr 2010;9:61."
)
HARRELL = "Harrell FE. Regression Modeling Strategies. 2nd ed. Springer, 2015."
HOSMER_LEMESHOW = (
    "Hosmer DW, Lemeshow S. Confidence interval estimation of interaction. Epidemiology "
    "1992;3:452–6."
)
KNOL_VANDERWEELE = (
    "Knol MJ, VanderWeele TJ. Recommendations for presenting analyses of effect modification and "
    "interaction. Int J Epidemiol 2012;41:514–20."
)
KNOL_PREVENTIVE = (
    "Knol MJ, VanderWeele TJ, Groenwold RHH, et al. Estimating measures of interaction on an "
    "additive scale for preventive exposures. Eur J Epidemiol 2011;26:433–8."
)
YANG_DALTON = (
    "Yang D, Dalton JE. A unified approach to measuring the effect size between two groups using "
    "SAS. SAS Global Forum 2012; paper 335-2012."
)
