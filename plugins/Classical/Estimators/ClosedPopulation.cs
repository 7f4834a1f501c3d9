namespace MseFramework.Plugins.Classical;

[Estimator("closed-population")]
internal sealed class ClosedPopulation : Estimator<NoOptions>
{
    private const int MostDense = 12;

    private static readonly string[] Unordered =
    [
        "M0",
        "Mt",
        .. Heterogeneity.Forms.Select(form => $"Mh-{form}"),
        .. Heterogeneity.Forms.Select(form => $"Mth-{form}"),
    ];

    private static readonly string Selection =
        $"select: {{criterion: aic, candidates: [{string.Join(", ", Unordered)}]}}";

    public override EstimatorInfo Info { get; } = new(
        "The named models of ecology: " +
        "capture chances that vary by list (t), by earlier capture (b) or by person (h).",
        "Otis, Burnham, White and Anderson (1978); Rivest and Baillargeon (2007)")
    {
        // Mb and its kin need lists that follow each other in time, which registers seldom do.
        Recommended = $"[{Selection}, bootstrap]",
        MergesAbove = 20,
        QuickAboveStrata = 30,
        Quick = $"[{Selection}]",
        References =
        [
            new(["Otis, D. L.", "Burnham, K. P.", "White, G. C.", "Anderson, D. R."], 1978,
                "Statistical inference from capture data on closed animal populations")
            {
                Source = "Wildlife Monographs",
                Volume = "62",
                Pages = "1–135",
            },
            new(["Rivest, L.-P.", "Baillargeon, S."], 2007,
                "Applications and extensions of Chao's moment estimator for the size of a closed population")
            {
                Source = "Biometrics",
                Volume = "63",
                Pages = "999–1006",
            },
        ],
    };

    protected override Binding Bind(Dataset data, NoOptions options)
    {
        if (Frequencies.NeedsLists(data, 2) is { } tooFewLists)
            return tooFewLists;
        return new NamedFitter(data.Lists.Length <= MostDense ? data.Dense() : data);
    }

    private sealed class NamedFitter(Dataset data) : Fitter(data), INamedModels, IProfileLikelihood
    {
        public IReadOnlyList<string> Names { get; } = [.. Unordered, "Mb", "Mtb", "Mbh"];

        /// <summary>
        /// N = n + f0, with variance f0² gᵀ I⁻¹ g + N f0/n, where g = ∇ ln f0 and I is the observed information. The
        /// first term is for the parameters, and the second for the binomial n (Sanathanan 1972).
        /// </summary>
        public override Outcome Fit(FitRequest request)
        {
            var (model, fit, end) = Solve(request);
            if (!end.HasEstimate())
                return end.Explain("Choose a simpler model, or let 'select' choose among those that have an estimate.");
            var unseen = model.Unseen;
            var total = model.Seen + unseen;
            var halfDeviance = fit.Value;
            var logLikelihood = Poisson.SaturatedLogLikelihood(request.Counts.Span) - halfDeviance;
            var bare = new Estimate(total)
            {
                IsLowerBound = request.Model.Name!.EndsWith("chao", StringComparison.Ordinal),
                Goodness = new(logLikelihood, Math.Max(0, 2 * halfDeviance), model.Point.Length + 1),
            };
            if (request.IsTotalOnly)
                return bare;

            fit.Inspect(model, observed: true);
            var information = fit.Information;
            var parameterVariance = unseen * unseen * information.InverseForm(fit.LogUnseenGradient);
            var binomialVariance = total * unseen / model.Seen;
            var scale = request.Model.Name.Contains('-') ? "log" : "log-odds";
            return bare with
            {
                StandardError = Math.Sqrt(parameterVariance + binomialVariance),
                Parameters = [.. model.Names.Select(ParameterAt)],
                Fitted = Data.Lists.Length <= MostDense ? [.. Data.Cells.Select(MeanOf)] : [],
                Assumptions = [AssumptionOf(request.Model.Name)],
                Notices = end == FitEnd.Boundary ? [FitEnds.BoundaryNotice] : [],
            };

            double MeanOf(Cell cell) => total * Math.Exp(model.LogChanceOf(cell.On));

            Parameter ParameterAt(string name, int j) => information.IsSetAside(j)
                ? new(name, null) { Scale = scale }
                : new(name, model.Point[j], Math.Sqrt(information.InverseDiagonal(j))) { Scale = scale };
        }

        /// <summary>
        /// The multinomial log-likelihood at a given f0, up to a constant: g(n + f0) − g(f0) − deviance/2, with
        /// g(y) = ln y! − y ln y + y.
        /// </summary>
        public Func<double, double?> Profile(FitRequest request) => unseen =>
        {
            var (model, fit, end) = Solve(request, unseen);
            if (!end.HasEstimate())
                return null;
            return Poisson.Remainder(model.Seen + unseen) - Poisson.Remainder(unseen) - fit.Value;
        };

        private static string AssumptionOf(string name) => name.Split('-') switch
        {
            ["M0"] => "The total assumes independent lists, with one chance of capture for all lists and people.",
            ["Mt"] => "The total assumes independent lists, each with one chance of capture for all people.",
            [_, "chao"] => "The bound assumes that the lists depend on each other only because people differ in " +
                "how easily they are seen.",
            [_, var form] => "The total assumes that the lists depend on each other only because people differ in " +
                $"how easily they are seen, and that the form {form} holds for the people on no list too.",
            _ => "The total assumes that the lists follow each other in their given order, and that the people " +
                "never caught had the same chances of a first capture as the rest.",
        };

        private (CaptureModel Model, PopulationFit Fit, FitEnd End) Solve(
            FitRequest request, double? knownUnseen = null)
        {
            var data = new Captures(Data, request.Counts.Span);
            var name = request.Model.Name!;
            var fit = new PopulationFit();
            var byList = name.StartsWith("Mt", StringComparison.Ordinal);
            if (name.Split('-') is not [_, var formName])
            {
                CaptureModel plain = name is "Mb" or "Mtb" or "Mbh"
                    ? new BehaviourModel(data, name)
                    : new MixtureModel(data, byList, null, []);
                return (plain, fit, Maximise(plain));
            }

            // The form may try several sets of columns, and the last is the answer.
            var form = new Heterogeneity(formName, Data.Lists.Length);
            var end = FitEnd.NotConverged;
            MixtureModel? model = null;
            form.Fit(columns =>
            {
                var before = end == FitEnd.Maximum ? model : null;
                model = new(data, byList, form, columns);
                if (before is not null)
                    model.StartFrom(before);
                end = Maximise(model);
                return end.HasEstimate() ? new(model.Point[^columns.Length..], model.Residuals(), model.Seen) : null;
            });
            return (model!, fit, end);

            FitEnd Maximise(CaptureModel candidate)
            {
                candidate.KnownUnseen = knownUnseen;
                var people = candidate.Seen + (knownUnseen ?? 0);
                return candidate.Seen > 0 ? fit.Run(candidate, candidate.Point, people) : FitEnd.Vanished;
            }
        }
    }
}
