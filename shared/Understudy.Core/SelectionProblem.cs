using System.Globalization;
using System.Runtime.CompilerServices;
using Understudy.Constraints;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Recipes;
using Understudy.Rows;
using Understudy.Summaries;

namespace Understudy;

/// <summary>
/// Items in memory, with what makes a selection of them good and what it must obey. Delegates know an item by its
/// index, and answers by its id. It is safe to share between threads: a problem and its summaries make one call to its
/// delegates at a time.
/// </summary>
public sealed class SelectionProblem
{
    private const int ShardRows = 16_384;

    private readonly CallerCode code = new();
    private readonly RowBlock[] shards;
    private readonly Recipe recipe;

    /// <summary>Null where the recipe says it all, so that the summary stands alone.</summary>
    private readonly Model? model;

    /// <summary>
    /// A problem of the items 0 to <paramref name="count"/> − 1, whose ids are those numbers as text.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// There are no items, or the objective or the constraint is for another number of them.
    /// </exception>
    public SelectionProblem(int count, Objective objective, Constraint constraint)
        : this(
            Enumerable.Range(0, count).Select(item => item.ToString(CultureInfo.InvariantCulture)),
            objective,
            constraint
        )
    { }

    /// <summary>A problem of named items: item i has the i-th id.</summary>
    /// <exception cref="ArgumentException">
    /// There are no ids, one is repeated, or the objective or the constraint is for another number.
    /// </exception>
    public SelectionProblem(IEnumerable<string> ids, Objective objective, Constraint constraint)
    {
        ArgumentNullException.ThrowIfNull(ids);
        ArgumentNullException.ThrowIfNull(objective);
        ArgumentNullException.ThrowIfNull(constraint);
        var names = Texts.Of(
            ids.Select((id, item) => id ?? throw new ArgumentException($"Item {item} has no id.", nameof(ids)))
        );
        var rows = new RowBlock(names, [.. objective.Inputs, .. constraint.Inputs], constraint.Fields());
        var index = IndexOf(rows, nameof(ids));
        RequireCount(objective.Count, rows.Count, nameof(objective));
        RequireCount(constraint.Inputs.FirstOrDefault()?.Count, rows.Count, nameof(constraint));

        if (
            objective
                .Spec?.Inputs.Zip(objective.Inputs)
                .Any(input => input.First.Kind == InputKind.Amounts && ((NumberColumn)input.Second).HasNegative) == true
        )
        {
            throw new ArgumentException(
                "A distance is negative, or a score outside a normalized mix.",
                nameof(objective)
            );
        }

        shards = rows.Count <= ShardRows ? [rows] : [.. rows.AllRows().Chunk(ShardRows).Select(rows.Take)];
        recipe = new() { Objective = objective.Spec, Constraint = constraint.Spec };
        if (objective.Own is not null || constraint.IsIndependent is not null)
        {
            var rules = constraint.IsIndependent is { } test
                ? new CallerMatroid(test, constraint.Spec.Size ?? Limits.Size, index, code)
                : ConstraintTypes.Create(
                    constraint.Spec,
                    objective.Inputs.Length,
                    Census.Of(constraint.Spec, objective.Inputs.Length, rows, _ => true).Sizes(constraint.Spec)
                );
            model = objective.Own is { } own
                ? new(own(index, code), rules, objective.IsMonotone)
                : Fitted(recipe, rules);
        }
    }

    /// <summary>
    /// Phase I: the few items from which a <see cref="Summary"/> picks, before and after deletions.
    /// </summary>
    /// <param name="options">How; null for the defaults.</param>
    /// <param name="progress">Is told of each round.</param>
    /// <param name="cancellationToken">Stops the work, at the latest before the next call of a delegate.</param>
    /// <exception cref="InvalidInputException">
    /// A delegate threw or gave a number that cannot be, no item can be picked, or the algorithm does not suit the
    /// objective.
    /// </exception>
    public Summary Summarize(
        SummaryOptions? options = null,
        IProgress<BuildProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        code.Cancellable(
            () => Engine.Summarize(shards, RecipeOf(options), progress, cancellationToken, model),
            cancellationToken
        );

    /// <summary>
    /// Runs the solver on all items, without a summary: what an answer from a summary can be compared with.
    /// </summary>
    /// <param name="exclude">Ids to leave out.</param>
    /// <param name="options">Of these, the solver, the polish and the seed bear on the picks.</param>
    /// <param name="cancellationToken">Stops the solver.</param>
    /// <exception cref="InvalidInputException">
    /// A delegate threw or gave a number that cannot be, or no item can be picked.
    /// </exception>
    [OverloadResolutionPriority(1)] // Keeps SelectFromAll(null) unambiguous.
    public Answer SelectFromAll(
        IEnumerable<string>? exclude = null,
        SummaryOptions? options = null,
        CancellationToken cancellationToken = default
    ) => SelectFromAll(new SelectOptions { Exclude = exclude }, options, cancellationToken);

    /// <summary>
    /// The same for a caller's own question. Items in memory have no columns to filter by: exclude them instead.
    /// </summary>
    /// <exception cref="InvalidInputException">As for the other overload; or the request cannot be met.</exception>
    public Answer SelectFromAll(
        SelectOptions request,
        SummaryOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(request);
        return code.Cancellable(
            () => Engine.SelectAll(shards, RecipeOf(options), request, cancellationToken, model),
            cancellationToken
        );
    }

    /// <summary>
    /// Reads a summary that <see cref="Summary.Save"/> wrote for this problem, and gives it back the delegates or the
    /// matrix, which no file holds. Items are matched by id, so their order may have changed; their values must not
    /// have.
    /// </summary>
    /// <exception cref="InvalidInputException">It is no summary, is damaged, or does not suit this problem.</exception>
    public Summary Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);

        // Reading puts the matroid to the rows, so a first look does without it.
        var bytes = SummaryFile.ReadAll(stream);
        var found = Summary.FromBytes(
            bytes,
            model is null ? null : model with { Constraint = new SizeMatroid(Limits.Size) }
        );
        var made = Array.Find([recipe, recipe.AsInFormatOne()], known => Shape(known) == Shape(found.Recipe));
        if (made is null || !found.Contents.Rows.Widths.SequenceEqual(shards[0].Widths))
        {
            throw new InvalidInputException(
                "This summary was made for a problem with another objective or constraint."
            );
        }

        // Looking its ids up now spares a failure in the middle of a selection.
        var suited = model?.Fit is null || ReferenceEquals(made, recipe) ? model : Fitted(made, model.Constraint);
        suited?.Objective.Over(found.Contents.Rows);
        return suited is null ? found : Summary.FromBytes(bytes, suited);

        static string Shape(Recipe of) => new Recipe { Objective = of.Objective, Constraint = of.Constraint }.ToJson();
    }

    /// <summary>
    /// No summary of a caller's constraint holds the reference rows, so a fixed seed must find the same ones again.
    /// </summary>
    private Model Fitted(Recipe of, IConstraint rules)
    {
        var fitted = Engine.Fit(shards, of with { Seed = 0 });
        return new(fitted.Model.Objective, rules, fitted.Model.IsMonotone) { Fit = fitted.Fit };
    }

    private Recipe RecipeOf(SummaryOptions? options) => (options ?? new()).Applied(recipe);

    private static ItemIndex IndexOf(RowBlock rows, string name)
    {
        var items = new Dictionary<ulong, int>(rows.Count);
        for (var item = 0; item < rows.Count; item++)
        {
            if (!items.TryAdd(rows.Keys[item], item))
            {
                throw new ArgumentException(
                    $"Items {items[rows.Keys[item]]} and {item} both have the id {Names.Quote(rows.Id(item))}.",
                    name
                );
            }
        }

        return rows.Count > 0 ? new(items) : throw new ArgumentException("There are no items.", name);
    }

    private static void RequireCount(int? count, int items, string name)
    {
        if (count is not null && count != items)
        {
            throw new ArgumentException($"The {name} is for {count} items, and there are {items}.", name);
        }
    }
}
