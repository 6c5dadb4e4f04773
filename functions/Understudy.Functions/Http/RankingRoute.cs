using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Understudy.Data;
using Understudy.Recipes;
using Understudy.Storage;

namespace Understudy.Functions.Http;

/// <summary>Selects from rows that come with the request, such as a search's hits. It stores nothing.</summary>
internal sealed class RankingRoute(Replies replies)
{
    private static readonly string[] Keys = ["recipe", "rows", .. JsonBody.QuestionKeys];

    [Function(nameof(PostSelections))]
    public Task<IResult> PostSelections(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "selections")] HttpRequest request
    ) => replies.ToAsync(request, async cancel =>
        {
            using var body = await request.JsonAsync(ServiceLimits.RankingBytes, Keys, cancel);
            using var rows = body.Rows(ServiceLimits.RankingRows, out var count);
            var recipe = ForJsonRows(body.Recipe(), count);
            var question = body.Question();
            var warnings = new List<string>();
            var source = DataSource.FromStream(rows, "rows.json", warnings.Add);
            var answer = await InTimeAsync(deadline => source.Select(recipe, question, deadline), cancel);
            return Replies.Of(answer.WithWarnings(warnings.ConvertAll(Advice.ByRecipe)));
        });

    /// <summary>A recipe that was written for a file serves too.</summary>
    private static Recipe ForJsonRows(Recipe recipe, int rows) =>
        recipe.ForRows(rows).Constraint.Size > ServiceLimits.RankingPicks
            ? throw new InvalidInputException(
                $"This route gives up to {ServiceLimits.RankingPicks} picks. For more, make a data set."
            )
            : recipe with
            {
                Input = recipe.Input with { Format = null, Encoding = null, Skip = null },
            };

    private static async Task<Answer> InTimeAsync(Func<CancellationToken, Answer> select, CancellationToken cancel)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(TimeSpan.FromSeconds(ServiceLimits.RankingSeconds));
        try
        {
            return await Concurrently.OnOwnThread(() => select(deadline.Token), deadline.Token);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new RefusalException(
                HttpStatusCode.UnprocessableEntity,
                $"The selection took more than {ServiceLimits.RankingSeconds} s. "
                    + "Send fewer rows, ask for fewer picks or less polishing, or make a data set."
            );
        }
    }
}
