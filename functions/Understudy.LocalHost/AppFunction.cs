using System.Reflection;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Extensions.Abstractions;
using Microsoft.Extensions.DependencyInjection;

namespace Understudy.LocalHost;

/// <summary>One [Function] method of the Functions app, called as the isolated worker would call it.</summary>
internal sealed class AppFunction
{
    private readonly MethodInfo method;
    private readonly MethodInvoker invoker;
    private readonly ObjectFactory? createOwner;
    private readonly PropertyInfo? taskResult;

    private AppFunction(MethodInfo method, string name)
    {
        this.method = method;
        Name = name;
        Parameters = method.GetParameters();
        invoker = MethodInvoker.Create(method);
        createOwner = method.IsStatic ? null : ActivatorUtilities.CreateFactory(method.DeclaringType!, []);
        taskResult = method.ReturnType.IsAssignableTo(typeof(Task))
            ? method.ReturnType.GetProperty(nameof(Task<>.Result))
            : null;
        TriggerParameter = Parameters.Single(parameter => parameter.IsDefined(typeof(TriggerBindingAttribute)));
        Trigger = TriggerParameter.GetCustomAttribute<TriggerBindingAttribute>()!;
    }

    public string Name { get; }

    public ParameterInfo[] Parameters { get; }

    public ParameterInfo TriggerParameter { get; }

    public TriggerBindingAttribute Trigger { get; }

    /// <summary>The type of what the function returns, once awaited.</summary>
    public Type ResultType =>
        taskResult?.PropertyType ?? (method.ReturnType == typeof(Task) ? typeof(void) : method.ReturnType);

    public static AppFunction[] In(IEnumerable<Type> types) =>
        [
            .. from type in types
            from method in type.GetMethods(
                BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly
            )
            let function = method.GetCustomAttribute<FunctionAttribute>()
            where function is not null
            select new AppFunction(method, function.Name),
        ];

    public async Task<object?> InvokeAsync(IServiceProvider services, object?[] arguments)
    {
        object? returned = invoker.Invoke(createOwner?.Invoke(services, null), arguments.AsSpan());
        if (returned is not Task task)
        {
            return returned;
        }

        await task;
        return taskResult?.GetValue(task);
    }

    public NotSupportedException CannotBind(ParameterInfo parameter) =>
        new($"The local host cannot bind the parameter '{parameter.Name}' of the function {Name}.");
}
