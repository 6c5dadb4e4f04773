using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.Logging;
using Understudy.LocalHost.Triggers;

namespace Understudy.LocalHost.Http;

/// <summary>Maps the app's [HttpTrigger] methods on Kestrel, under /api as the Functions host does.</summary>
internal sealed class HttpFunctions(AccessPolicy access, DurableConnection durable, ILogger<HttpFunctions> logger)
{
    public void Map(IApplicationBuilder app, IEnumerable<AppFunction> functions)
    {
        app.Use((context, next) => access.CheckSite(context.Request)?.ExecuteAsync(context) ?? next(context));
        app.UseStatusCodePages(ExplainRoutingFailure);
        app.UseRouting();
        app.UseEndpoints(routes =>
        {
            routes.MapGet("/", context => Results.Redirect("/api/ui").ExecuteAsync(context));
            foreach (var function in functions)
            {
                Map(routes, function, (HttpTriggerAttribute)function.Trigger);
            }
        });
    }

    private static Task ExplainRoutingFailure(StatusCodeContext status)
    {
        var request = status.HttpContext.Request;
        var response = status.HttpContext.Response;
        string? detail = response.StatusCode switch
        {
            StatusCodes.Status404NotFound => "There is no such route. GET /api/openapi.json lists them.",
            StatusCodes.Status405MethodNotAllowed =>
                $"This route takes {response.Headers.Allow}, not {request.Method}.",
            _ => null,
        };
        return Results.Problem(detail, statusCode: response.StatusCode).ExecuteAsync(status.HttpContext);
    }

    private void Map(IEndpointRouteBuilder routes, AppFunction function, HttpTriggerAttribute trigger)
    {
        if (!function.ResultType.IsAssignableTo(typeof(IResult)))
        {
            throw new NotSupportedException(
                $"The local host needs the HTTP function {function.Name} to return an IResult."
            );
        }

        var binders = Array.ConvertAll(function.Parameters, parameter => Binder(function, parameter));
        bool open = trigger.AuthLevel == AuthorizationLevel.Anonymous;
        routes.MapMethods(
            $"/api/{trigger.Route ?? function.Name}",
            trigger.Methods!.Select(HttpMethods.GetCanonicalizedValue),
            context =>
                (open ? null : access.CheckKey(context.Request, function.Name))?.ExecuteAsync(context)
                ?? RunAsync(function, binders, context)
        );
    }

    private Func<HttpContext, object?> Binder(AppFunction function, ParameterInfo parameter) =>
        parameter.ParameterType switch
        {
            var type when type == typeof(HttpRequest) => context => context.Request,
            var type when type == typeof(CancellationToken) => context => context.RequestAborted,
            var type when type == typeof(string) => context => context.Request.RouteValues[parameter.Name!],

            // Kestrel starts after the client has connected.
            var type when type == typeof(DurableTaskClient) => _ => durable.Client.Result,
            _ => throw function.CannotBind(parameter),
        };

    private async Task RunAsync(AppFunction function, Func<HttpContext, object?>[] binders, HttpContext context)
    {
        try
        {
            var result = (IResult)
                (
                    await function.InvokeAsync(
                        context.RequestServices,
                        Array.ConvertAll(binders, bind => bind(context))
                    )
                )!;
            await result.ExecuteAsync(context);
        }
        catch (BadHttpRequestException error) when (!context.Response.HasStarted)
        {
            await Results.Problem(error.Message, statusCode: error.StatusCode).ExecuteAsync(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            logger.FunctionFailed(function.Name, error);
            await Results.Problem("The request failed; the service's log says where.").ExecuteAsync(context);
        }
    }
}
