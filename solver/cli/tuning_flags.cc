#include "solver/cli/tuning_flags.h"

#include "common/text.h"

namespace xnfkit::solver {
namespace {

// Of Kissat 4.0, and of CaDiCaL from sc2021 to 2.2. Each name stands between spaces.
constexpr std::string_view kSwitchNames =
    " ands arena arenacompact arenasort arenatype backbone backboneeffort backbonemaxrounds"
    " backbonerounds backbonethresh basic bigbigfraction block blockmaxclslim blockminclslim"
    " blockocclim bump bumpreason bumpreasondepth bumpreasonlimit bumpreasonrate bumpreasons"
    " bumpreasonslimit bumpreasonsrate check checkassumptions checkconstraint checkfailed"
    " checkfrozen checkproof checkwitness chrono chronoalways chronolevelim chronolevels"
    " chronoreusetrail color colors colour colours compactint compactlim compactmin condition"
    " conditioneffort conditionint conditionmaxeff conditionmaxrat conditionmineff conditionreleff"
    " congruenceand congruenceandarity congruenceands congruencebinaries congruenceite"
    " congruenceites congruenceonce congruencexor congruencexorarity congruencexorcounts"
    " congruencexors cover covereffort covermaxclslim covermaxeff coverminclslim covermineff"
    " coverreleff decay decompose decomposerounds deduplicate default definitioncores definitions"
    " definitionticks defraglim defragsize eagersubsume eagersubsumelim elimands elimaxeff"
    " elimbackward elimboundmax elimboundmin elimclslim elimdef elimdefcores elimdefticks"
    " elimeffort elimequivs eliminatebound eliminateclslim eliminateeffort eliminateinit"
    " eliminateint eliminateocclim eliminaterounds elimineff elimint elimites elimlimited"
    " elimmaxeff elimmineff elimocclim elimprod elimreleff elimrounds elimsubst elimsum elimxorlim"
    " elimxors emadecisions emafast emagluefast emaglueslow emajump emalevel emasize emaslow"
    " ematrailfast ematrailslow equivalences exteagerreasons exteagerrecalc externallrat"
    " extract factor factorcandrounds factordelay factoreffort factorhops factoriniticks"
    " factorsize factorstructural factorthresh factorunbump fastel fastelclslim fastelim"
    " fastelimbound fastelimclslim fastelimocclim fastelimrounds fasteloccs fastelrounds fastelsub"
    " flush flushfactor flushint flushproof focusedtiers forcephase forward forwardeffort"
    " ifthenelse ilb incdecay incdecayint incremental inprobeint inprobing inprocessing"
    " instantiate instantiateclslim instantiateocclim instantiateonce jumpreasons log logsort"
    " lucky luckyassumptions luckyearly luckylate mineffort minimizedepth minimizeticks modeinit"
    " modeint otfs phasesaving preprocess preprocessbackbone preprocesscongruence preprocessfactor"
    " preprocessinit preprocesslight preprocessprobe preprocessrounds preprocessweep probe"
    " probeeffort probehbr probeinit probeint probemaxeff probemineff probereleff proberounds"
    " probethresh profile promote radixsortlim randec randecfocused randecinit randecint"
    " randeclength randecstable realtime recomputetier reducehigh reduceinit reduceint reducelow"
    " reduceopt reducetarget reducetier1glue reducetier2glue reluctant reluctantint reluctantlim"
    " reluctantmax reorder reorderinit reorderint reordermaxsize rephaseinit rephaseint report"
    " reportall reportsolve restartint restartmargin restartmarginfocused restartreusetrail"
    " restoreall restoreflush reverse sat score scorefactor shrink shrinkreap shuffle shufflequeue"
    " shufflerandom shufflescores simplify smallclauses stabilize stabilizefactor stabilizeinit"
    " stabilizeint stabilizemaxint stabilizeonly stable stats substitute substituteeffort"
    " substituterounds subsume subsumebinlim subsumeclslim subsumeeffort subsumeint subsumelimited"
    " subsumemaxeff subsumemineff subsumeocclim subsumereleff subsumestr sweep sweepclauses"
    " sweepcomplete sweepcountbinary sweepdepth sweepeffort sweepfliprounds sweepmaxclauses"
    " sweepmaxdepth sweepmaxvars sweeprand sweepthresh sweepvars target terminateint ternary"
    " ternaryeffort ternarymaxadd ternarymaxeff ternarymineff ternaryocclim ternaryreleff"
    " ternaryrounds ternarythresh tier1 tier1limit tier1minglue tier1relative tier2 tier2limit"
    " tier2minglue tier2relative transitive transitiveeffort transitivekeep transredeffort"
    " transredmaxeff transredmineff transredreleff tumble unsat vivifycalctier vivifydemote"
    " vivifyeffort vivifyflush vivifyfocusedtiers vivifyinst vivifyirr vivifyirred vivifyirredeff"
    " vivifymaxeff vivifymineff vivifyonce vivifyredeff vivifyreleff vivifyretry vivifyschedmax"
    " vivifysort vivifythresh vivifytier1 vivifytier1eff vivifytier2 vivifytier2eff vivifytier3"
    " vivifytier3eff walkeffort walkfullocc walkinitially walkmaxeff walkmineff walknonstable"
    " walkredundant walkreleff warmup ";

// Of CryptoMiniSat from 5.11 on.
constexpr std::string_view kValueNames =
    " adjustglue allpresimp autodisablegauss blockingglue branchstr breakid breakidcls"
    " breakideveryn breakidmatrix breakidmaxcls breakidmaxlits breakidmaxvars breakidtime bva"
    " bva2lit bvaeveryn bvalim bvato cardfind cldatadumpratio clearinter cllockdatagen confbtwsimp"
    " confbtwsimpinc decbased detachverb detachxor diffdeclevelchrono distill distillbin"
    " distillincconf distillirredalsoremratio distillirrednoremratio distillmaxm distillminconf"
    " distillshuffleeveryn distillsort distilltier0ratio distilltier1ratio dumppreddistrib"
    " emptyelim eratio everylev1 everylev2 everypred forcepreservexors fullwatchconseveryn"
    " gatefindto gates gaussusefulcutoff gluecut0 gluecut1 gluehist implicitmanip implstrto"
    " implsubsto intree intreemaxm lev1usewithin locgmult lwrbndblkrest maxgluehistltlimited"
    " maxmatrixcols maxmatrixrows maxnummatrices maxnumsimppersolve maxsccdepth maxxormat"
    " maxxorsize memoutmult minmatrixrows moreminim moremorealways moremoreminim movefromtier0"
    " movefromtier1 mult mustconsolidate mustrenumber nextm occirredmaxmb occredmax occredmaxmb"
    " occsimp ordertier2by otfhyper polar predbestfeats preddistillsmallgue preddontmovetime"
    " predforevercheckn predforeverchunk predforeverchunkmult predforevercutoff predforeverpow"
    " predforeversize predloc predlongcheckn predlongchunk predlongsize predshortsize predtables"
    " predtype preschedule presimp printgatedot printtimes ratiogluegeom recur renumber"
    " restartprint rstfirst savemem scc schedsimp schedule simfrat sls slsbumptype slsccnraspire"
    " slseveryn slsgetphase slsmaxmem slstobump slstobumpmaxpervar slstype strengthen strmaxt"
    " strstimelim sublonggothrough substimelim substimelimbinratio substimelimlongratio sync tern"
    " ternbincreate terncreate ternkeep terntimelim updateglueonanalysis useallmatrixes varelim"
    " varelimcheckres varelimmaxmb varelimover varelimto varsperxorcut verballrestarts verbrestart"
    " verbstat walksatruns weakentimelim xor xorfindtout yalsatmems ";

bool IsAmong(std::string_view names, std::string_view name) {
  return name.find(' ') == name.npos && names.find(Concat(" ", name, " ")) != names.npos;
}

}  // namespace

std::optional<TuningForm> TuningFormOf(std::string_view flag) {
  if (!flag.starts_with("--")) return std::nullopt;
  flag.remove_prefix(2);
  if (IsAmong(kValueNames, flag)) return TuningForm::kTakesValue;
  if (flag.starts_with("no-")) flag.remove_prefix(3);
  return IsAmong(kSwitchNames, flag) ? std::optional(TuningForm::kSwitch) : std::nullopt;
}

}  // namespace xnfkit::solver
